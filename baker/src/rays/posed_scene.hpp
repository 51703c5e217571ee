#pragma once

#include "rays/region.hpp"
#include "rays/tracer.hpp"

#include <algorithm>

namespace gloam {

/// The size of a displacement from the base pose.
enum class Motion : std::uint8_t {
  none,
  tiny, ///< Below `tiny_motion` times the local edge length, or `tiny_motion` radians.
  large,
};

inline constexpr float tiny_motion = 0.01F;

/// Whether set_pose() finds the moved blockers, which only ray reuse needs.
enum class MotionTracking : std::uint8_t { off, on };

/// The world in a pose, with its BVH and a record of what has moved from the base pose.
class PosedScene {
public:
  /// Starts in the base pose.
  explicit PosedScene(const TracingDevice& device);

  void set_pose(const Pose& pose, MotionTracking tracking);

  [[nodiscard]] const World& world() const { return world_; }
  [[nodiscard]] const Tracer& tracer() const { return tracer_; }
  [[nodiscard]] std::span<const glm::vec3> positions() const { return tracer_.positions(); }
  [[nodiscard]] std::span<const glm::vec3> normals() const { return normals_; }

  /// A hidden part is shrunk to a point, so that it blocks nothing. Its own values mean nothing.
  [[nodiscard]] bool is_hidden(std::uint32_t vertex) const {
    return std::ranges::any_of(hidden_,
                               [&](glm::uvec2 range) { return vertex - range.x < range.y; });
  }

  /// The vertices whose position or normal differs from the base pose, ascending.
  [[nodiscard]] std::span<const std::uint32_t> moved_vertices() const { return moved_; }
  [[nodiscard]] Motion vertex_motion(std::uint32_t vertex) const { return vertex_motions_[vertex]; }
  /// The ground is static. An unknown blocker, no_index, counts as moved.
  [[nodiscard]] Motion blocker_motion(std::uint32_t blocker) const {
    // The two indices wrap round to the first two entries.
    static_assert(ground_blocker + 2 == 0 && no_index + 2 == 1);
    return blocker_motions_[blocker + 2];
  }

  /// Bounds the blockers that moved by at least `threshold`, in the base pose and in this one.
  [[nodiscard]] const Region& region(Motion threshold) const {
    return threshold == Motion::large ? large_region_ : moved_region_;
  }

private:
  void move_part(const Part& part, const Pose& pose);
  void find_moved_blockers();

  Tracer tracer_;
  const World& world_;
  std::vector<glm::vec3> normals_;
  std::vector<float> tiny_distances_; ///< Per vertex, the upper limit of Motion::tiny.
  std::vector<std::uint32_t> moved_;
  std::vector<glm::uvec2> hidden_; ///< The first vertex and the count of each hidden part.
  std::vector<Motion> vertex_motions_;
  std::vector<Motion> displacements_; ///< Per vertex, ignoring the normal.
  std::vector<Motion> blocker_motions_;
  Region moved_region_;
  Region large_region_;
};

} // namespace gloam
