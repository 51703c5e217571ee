#pragma once

#include "rays/retrace.hpp"

#include <baker/reuse.hpp>
#include <internal/moments.hpp>

#include <atomic>

namespace gloam {

/// The points to survey, in the base pose.
struct SamplePoints {
  std::vector<Point> points;
  std::vector<std::uint32_t> two_sided; ///< Those that take their more open side, ascending.
  Neighbourhood neighbourhood;
  std::uint32_t rays = 0;
};

/// What a point or a vertex sees.
struct VertexVisibility {
  std::uint32_t index = 0;
  Moments moments;
};

struct MovedPoint {
  std::uint32_t index = 0;
  Point point;
  Motion motion = Motion::large;
};

/// The occlusion of some points: in the base pose, and then in any other with the same rays.
/// Its const functions may run at once, on different stages.
class VisibilityCache {
public:
  /// `scene` is in the base pose.
  VisibilityCache(const PosedScene& scene, SamplePoints plan, const BakeSettings& settings,
                  Reuse reuse, const Progress& progress);

  [[nodiscard]] const Point& point(std::uint32_t index) const { return points_[index]; }
  [[nodiscard]] Moments base(std::uint32_t point) const;

  /// The points that see otherwise on `scene`, ascending.
  [[nodiscard]] std::vector<VertexVisibility> changes(const PosedScene& scene,
                                                      std::span<const MovedPoint> moved) const;

  /// What the rays of point `index` see from somewhere else, all traced.
  [[nodiscard]] Moments measure(const PosedScene& scene, std::uint32_t index,
                                const Point& point) const;

  [[nodiscard]] std::uint64_t rays_traced() const { return rays_traced_; }

private:
  /// Gives each of `points` the next site, and notes it in `hemisphere_of`.
  void add_hemispheres(std::span<const std::uint32_t> points, const Neighbourhood& of_points,
                       std::vector<std::uint32_t>& hemisphere_of);

  [[nodiscard]] Moments moments_at(const Hemisphere& hemisphere,
                                   std::span<const std::uint64_t> open) const;

  /// Of the moments that `of_hemisphere` gives for a point's one or two sites, the more open.
  template <typename OfHemisphere>
  [[nodiscard]] Moments more_open_side(std::uint32_t point,
                                       const OfHemisphere& of_hemisphere) const;

  Reuse reuse_;
  bool directional_;
  Lattice lattice_;
  std::vector<Point> points_;
  std::vector<Hemisphere>
      hemispheres_; ///< The points' fronts in their order in space, then the backs.
  std::vector<std::uint32_t> fronts_; ///< For each point its first site.
  std::vector<std::uint32_t> backs_;  ///< For each point its second site, or no_index.
  Neighbourhood neighbourhood_;
  Visibility visibility_;
  mutable std::atomic<std::uint64_t> rays_traced_ = 0;
};

} // namespace gloam
