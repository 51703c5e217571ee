#pragma once

#include "rays/visibility_cache.hpp"
#include "scene/weld.hpp"

namespace gloam {

/// A point on a receiving triangle, and the area that it represents.
struct AreaSample {
  std::uint32_t triangle = 0;
  glm::vec3 barycentric{};
  float area = 0.0F;
};

/// Stratified samples on the world's receiving triangles: at least 4 on each non-degenerate
/// triangle, and more on large ones.
class AreaSamples {
public:
  AreaSamples(const World& world, const Weld& weld);

  [[nodiscard]] std::size_t size() const { return samples_.size(); }
  [[nodiscard]] const AreaSample& operator[](std::size_t index) const { return samples_[index]; }

  /// A sample in the pose of `scene`. It uses the geometric normal, so that a coarse convex shape
  /// does not occlude itself.
  [[nodiscard]] Point point(const PosedScene& scene, std::uint32_t index) const;

  [[nodiscard]] SamplePoints plan(const PosedScene& scene, std::uint32_t rays) const;
  [[nodiscard]] std::vector<MovedPoint> moved(const PosedScene& scene) const;

private:
  [[nodiscard]] Neighbourhood neighbourhood(const World& world) const;

  const Weld& weld_;
  std::vector<AreaSample> samples_;
  std::vector<std::uint32_t> starts_{0}; ///< Each triangle's first sample, then the total.
};

} // namespace gloam
