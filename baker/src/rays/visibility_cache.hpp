#pragma once

#include "rays/retrace.hpp"

#include <baker/reuse.hpp>
#include <internal/moments.hpp>

#include <atomic>

namespace gloam {

/// The points to trace, in the base pose.
struct SamplePoints {
  std::vector<Point> points;
  std::vector<std::uint32_t>
      two_sided; ///< Points that trace both sides and keep the brighter, ascending.
  Neighbourhood neighbourhood;
  std::uint32_t rays = 0;
};

/// The visibility moments of a point or a vertex.
struct VertexVisibility {
  std::uint32_t index = 0;
  Moments moments;
};

struct MovedPoint {
  std::uint32_t index = 0;
  Point point;
  Motion motion = Motion::large;
};

/// What passes between the frames of a clip.
struct FrameRays {
  std::optional<RaysAround> around{}; ///< If set, the search starts from these.
  RayBits open{};                     ///< The result.
};

/// Caches the visibility of each ray of some points in the base pose, and updates it for other
/// poses with the same rays. Const functions may run concurrently on different scenes.
class VisibilityCache {
public:
  /// `scene` is in the base pose.
  VisibilityCache(const PosedScene& scene, SamplePoints samples, const BakeSettings& settings,
                  Reuse reuse, const Progress& progress);

  [[nodiscard]] const Point& point(std::uint32_t index) const { return points_[index]; }
  [[nodiscard]] Moments base(std::uint32_t point) const;

  /// The points whose visibility in `scene` differs from the base pose, ascending.
  [[nodiscard]] std::vector<VertexVisibility>
  changes(const PosedScene& scene, std::span<const MovedPoint> moved, FrameRays& frame) const;

  [[nodiscard]] std::vector<VertexVisibility> changes(const PosedScene& scene,
                                                      std::span<const MovedPoint> moved) const {
    FrameRays frame;
    return changes(scene, moved, frame);
  }

  /// Traces all rays of point `index`, moved to `point`, without reuse.
  [[nodiscard]] Moments measure(const PosedScene& scene, std::uint32_t index,
                                const Point& point) const;

  [[nodiscard]] std::uint64_t rays_traced() const { return rays_traced_; }

private:
  /// Appends a hemisphere for each of `points`, and records its index in `hemisphere_of`.
  void add_hemispheres(std::span<const std::uint32_t> points, const Neighbourhood& of_points,
                       std::vector<std::uint32_t>& hemisphere_of);

  [[nodiscard]] Moments moments_at(const Hemisphere& hemisphere,
                                   std::span<const std::uint64_t> open) const;

  /// Evaluates `of_hemisphere` on a point's one or two hemispheres, and returns the less occluded.
  template <typename OfHemisphere>
  [[nodiscard]] Moments more_open_side(std::uint32_t point,
                                       const OfHemisphere& of_hemisphere) const;

  Reuse reuse_;
  bool directional_;
  Lattice lattice_;
  std::vector<Point> points_;
  std::vector<Hemisphere> hemispheres_; ///< Front sides in Morton order, then back sides.
  std::vector<std::uint32_t> fronts_;   ///< Per point, its front hemisphere.
  std::vector<std::uint32_t> backs_;    ///< Per point, its back hemisphere or no_index.
  Neighbourhood neighbourhood_;
  Visibility visibility_;
  mutable std::atomic<std::uint64_t> rays_traced_ = 0;
};

} // namespace gloam
