#pragma once

#include "rays/hemisphere.hpp"

#include <internal/bounds.hpp>

#include <array>

namespace gloam {

/// The directions within some angle of an axis. By default, all.
struct Cone {
  glm::vec3 axis{0.0F};
  float least_cosine = -1.0F;

  [[nodiscard]] bool empty() const { return least_cosine > 1.0F; }
  [[nodiscard]] bool holds(glm::vec3 direction) const {
    return glm::dot(direction, axis) >= least_cosine;
  }
};

/// A few boxes that hold many. Its tests err only toward a hit.
class Region {
public:
  Region() = default;
  explicit Region(std::vector<Bounds<float>> boxes);

  [[nodiscard]] float diagonal() const { return diagonal_; }

  /// A cone round the region, in the site's own frame. Empty, if no ray of the site gets there.
  [[nodiscard]] Cone seen_from(const Hemisphere& hemisphere, float ray_length) const;

  [[nodiscard]] bool is_crossed_by(const Hemisphere& hemisphere,
                                   const Lattice::SampleDirection& sample) const;

private:
  static constexpr std::size_t box_count = 8;
  using Lanes = std::array<float, box_count>;

  Bounds<float> whole_;
  float diagonal_ = 0.0F;
  std::array<Lanes, 3> low_{}; ///< Axis by axis, so that all boxes are tested at once.
  std::array<Lanes, 3> high_{};
};

} // namespace gloam
