#pragma once

#include "rays/region.hpp"
#include "rays/tracer.hpp"

namespace gloam {

/// How far something is from where the base pose has it.
enum class Motion : std::uint8_t {
  none,
  tiny, ///< By less than `tiny_motion` of its edges' length, or as many radians.
  large,
};

inline constexpr float tiny_motion = 0.01F;

/// Whether to find the blockers that have moved. Only tracing that reuses the base pose's rays
/// needs them.
enum class MotionTracking : std::uint8_t { off, on };

/// The world in one pose after another, with what has moved in it.
class PosedScene {
public:
  /// Starts in the base pose.
  PosedScene(const TracingDevice& device, const World& world);

  void set_pose(const Pose& pose, MotionTracking tracking);

  [[nodiscard]] const World& world() const { return world_; }
  [[nodiscard]] const Tracer& tracer() const { return tracer_; }
  [[nodiscard]] std::span<const glm::vec3> positions() const { return tracer_.positions(); }
  [[nodiscard]] std::span<const glm::vec3> normals() const { return normals_; }

  /// Those whose position or normal differs from the base pose's, ascending.
  [[nodiscard]] std::span<const std::uint32_t> moved_vertices() const { return moved_; }
  [[nodiscard]] Motion vertex_motion(std::uint32_t vertex) const { return vertex_motions_[vertex]; }
  [[nodiscard]] Motion blocker_motion(std::uint32_t blocker) const {
    return blocker == ground_blocker ? Motion::none : blocker_motions_[blocker];
  }

  /// Holds the blockers with at least this motion, both where they were and where they are.
  [[nodiscard]] const Region& region(Motion least) const {
    return least == Motion::large ? large_region_ : moved_region_;
  }

  /// A blocker's corners, as columns. A veil, the ground and no_index give a point, which no ray
  /// hits.
  [[nodiscard]] glm::mat3 opaque_triangle(std::uint32_t blocker) const {
    if (blocker >= world_.opaque_count())
      return glm::mat3(0.0F);
    const glm::uvec3 corners = world_.blockers[blocker];
    return {positions()[corners.x], positions()[corners.y], positions()[corners.z]};
  }

private:
  void move_part(const Part& part, const Pose& pose);
  void find_moved_blockers();

  const World& world_;
  Tracer tracer_;
  std::vector<glm::vec3> normals_;
  std::vector<float> tiny_distances_; ///< For each vertex.
  std::vector<std::uint32_t> moved_;
  std::vector<Motion> vertex_motions_;
  std::vector<Motion> displacements_; ///< Like the above, but for positions alone.
  std::vector<Motion> blocker_motions_;
  Region moved_region_;
  Region large_region_;
};

} // namespace gloam
