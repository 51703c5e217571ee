#pragma once

#include "bounds.hpp"
#include "rays/site.hpp"

#include <array>

namespace gloam {

/// A few boxes that hold many.
class Region {
public:
  static constexpr std::size_t most_boxes = 8;

  Region() = default;
  explicit Region(std::vector<Bounds<float>> boxes);

  [[nodiscard]] float diagonal() const { return whole_.diagonal(); }

private:
  friend class RegionView;

  std::vector<Bounds<float>> boxes_;
  Bounds<float> whole_;
};

/// A region as one site sees it. Its tests err only toward "yes".
class RegionView {
public:
  RegionView(const Region& region, const Site& site, float ray_length);

  /// Whether the region is all below the site's horizon or beyond its rays.
  [[nodiscard]] bool empty() const { return count_ == 0; }

  /// A quick test of a direction in the site's own frame, against a cone round the region.
  [[nodiscard]] bool faces(glm::vec3 direction) const {
    return glm::dot(direction, axis_) >= least_cosine_;
  }

  /// Whether a ray from the site, in a direction of the world, enters one of the boxes.
  [[nodiscard]] bool is_crossed(glm::vec3 direction) const;

private:
  using Lanes = std::array<float, Region::most_boxes>;

  std::array<Lanes, 3> low_{}; ///< The boxes in sight, from the site's origin, axis by axis.
  std::array<Lanes, 3> high_{};
  std::size_t count_ = 0;
  bool encloses_site_ = false;
  glm::vec3 axis_{0.0F};
  float least_cosine_ = -1.0F;
};

} // namespace gloam
