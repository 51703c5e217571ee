#pragma once

#include "samples/surface_points.hpp"

#include <internal/moments.hpp>

#include <atomic>

namespace gloam {

/// Traces the occlusion of points anywhere on the surface: cosine-weighted round the interpolated
/// normal, leaving out the rays under the triangle's own plane. Each seed gives an independent,
/// stratified estimate. Thread-safe.
class PointTracer {
public:
  /// With a `favoured` direction, rays near it count for more, as views of a face from the front
  /// do.
  PointTracer(const World& world, const BakeSettings& settings, std::uint32_t rays,
              std::optional<glm::vec3> favoured = std::nullopt);

  /// Only Moments::open, unless `directional`.
  [[nodiscard]] std::vector<Moments> trace(const PosedScene& scene,
                                           std::span<const ShadingPoint> points, std::uint64_t seed,
                                           bool directional = false) const;

  /// The points in a pose. One on a two-sided surface is turned to its more open side, unless
  /// that is its back and little open but downward.
  [[nodiscard]] std::vector<ShadingPoint>
  locate(const PosedScene& scene, std::span<const SurfacePoint> points, std::uint64_t seed) const;

  [[nodiscard]] std::uint64_t rays_traced() const { return rays_traced_; }

private:
  /// The same spiral with different jitters, so that no ring of the hemisphere is favoured.
  using Patterns = std::vector<std::vector<Lattice::SampleDirection>>;

  [[nodiscard]] std::vector<Moments> trace(const Patterns& patterns, const PosedScene& scene,
                                           std::span<const ShadingPoint> points, std::uint64_t seed,
                                           bool directional) const;

  Patterns patterns_;
  Patterns back_patterns_;           ///< Of fewer rays. Empty if no surface is two-sided.
  std::vector<glm::vec2> rotations_; ///< Cosines and sines, evenly spaced round the normal.
  std::optional<glm::vec3> favoured_;
  mutable std::atomic<std::uint64_t> rays_traced_ = 0;
};

} // namespace gloam
