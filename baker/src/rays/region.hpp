#pragma once

#include "rays/hemisphere.hpp"

#include <internal/bounds.hpp>

#include <array>

namespace gloam {

/// The directions within some angle of an axis. By default, all.
struct Cone {
  glm::vec3 axis{0.0F};
  float min_cosine = -1.0F;

  [[nodiscard]] bool empty() const { return min_cosine > 1.0F; }
  [[nodiscard]] bool holds(glm::vec3 direction) const {
    return glm::dot(direction, axis) >= min_cosine;
  }
};

/// A few bounding boxes that enclose many. Its tests are conservative: they never miss a hit.
class Region {
public:
  Region() = default;
  explicit Region(std::vector<Bounds<float>> boxes);

  [[nodiscard]] float diagonal() const { return diagonal_; }

  /// The region's bounding cone in the hemisphere's frame. Empty if none of its rays can reach the
  /// region.
  [[nodiscard]] Cone seen_from(const Hemisphere& hemisphere, float ray_length) const;

  [[nodiscard]] bool is_crossed_by(const Hemisphere& hemisphere,
                                   const Lattice::SampleDirection& sample) const;

private:
  static constexpr std::size_t box_count = 8;
  using Lanes = std::array<float, box_count>;

  Bounds<float> whole_;
  float diagonal_ = 0.0F;
  std::array<Lanes, 3> low_{}; ///< Structure of arrays, for SIMD.
  std::array<Lanes, 3> high_{};
};

} // namespace gloam
