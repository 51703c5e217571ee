#pragma once

#include <gloam/character.hpp>

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace gloam {

struct NamedWeight {
  std::string target{}; ///< Or else an expression. Expressions add up; a target overrides them.
  float weight = 0.0F;

  bool operator==(const NamedWeight&) const = default;
};

/// Rotates a node in its own frame, after the rotation that it has. Its copies in other armatures
/// turn with it.
struct JointRotation {
  std::string joint{};
  glm::dvec3 degrees{0.0}; ///< A rotation vector: the axis times the angle.

  bool operator==(const JointRotation&) const = default;
};

/// Blends a pose toward another clip, which is as far through as the first one.
struct CrossFade {
  std::string clip{};
  double fraction = 0.5; ///< From 0, which is none of this clip, to 1.

  bool operator==(const CrossFade&) const = default;
};

/// A pose as a user asks for it: the file's defaults, then the clip, then `weights` and `joints`.
struct PoseRequest {
  std::vector<NamedWeight> weights{};
  std::optional<std::string> clip{};
  double time = 0.0; ///< Seconds. Before its first key and after its last, a channel holds still.
  std::vector<JointRotation> joints{};
  std::optional<CrossFade> fade{};   ///< Applied with the clip.
  std::vector<std::string> hidden{}; ///< Patterns for surfaces to hide, as in BakeSettings.

  bool operator==(const PoseRequest&) const = default;
};

/// The transform of every node and the weight of every target.
struct Pose {
  std::vector<glm::dmat4> world{};                ///< For each node.
  std::vector<std::vector<float>> node_weights{}; ///< For each node, in its mesh's own order.
  /// For each of Character::targets, the weight for meshes that lack it: the weight of largest
  /// magnitude among the nodes that have it.
  std::vector<float> weights{};
  std::optional<std::size_t> clip{}; ///< The clip that was sampled, and when.
  double time = 0.0;
  std::optional<std::size_t> fade_clip{}; ///< The clip that it fades to, when, and how far.
  double fade_time = 0.0;
  float fade = 0.0F;
  /// Optional: each node's transform relative to its parent. It is read only under a parent of
  /// scale 0, where `world` does not tell it.
  std::vector<glm::dmat4> local{};
  /// Optional: for each of surfaces_of(character), whether it is hidden: by the request, by its
  /// node, by a scale of 0, or by an expression that makes it clear. Removable parts follow it.
  std::vector<bool> hidden{};
};

/// Throws if there is no such name, and lists the nearest names.
[[nodiscard]] std::size_t find_target(const Character& character, std::string_view name);
[[nodiscard]] std::size_t find_clip(const Character& character, std::string_view name);
/// Into Character::nodes. Of nodes that share the name, a skin's joint comes first.
[[nodiscard]] std::size_t find_joint(const Character& character, std::string_view name);

/// The time of the last key, in seconds.
[[nodiscard]] double duration_of(const Clip& clip);

/// Every node in its own transform or its constraint's, and every weight 0, whatever the file's
/// defaults.
[[nodiscard]] Pose rest_pose(const Character& character);

[[nodiscard]] Pose make_pose(const Character& character, const PoseRequest& request = {});

/// Sets a target's weight on every node that has it.
void set_weight(const Character& character, std::size_t target, float weight, Pose& pose);

/// The weight of each of Character::targets on one node: its own, or else Pose::weights.
[[nodiscard]] std::vector<float> target_weights(const Character& character, const Pose& pose,
                                                std::size_t node);

/// From a surface's own space to the world: world x inverse bind for each joint if it is skinned,
/// or else one matrix, that of its node (times `instance`, if the node has instances).
[[nodiscard]] std::vector<glm::dmat4> surface_matrices(const Character& character, const Pose& pose,
                                                       const Surface& surface,
                                                       std::size_t instance = 0);

[[nodiscard]] bool is_skinned(const Character& character, const Surface& surface);

/// How many times a surface is drawn: once, unless its node has instances and it is not skinned.
[[nodiscard]] std::size_t instance_count(const Character& character, const Surface& surface);

/// For each of `vertices`, the rotation (or reflection) in its transform to the world: the
/// columns of its matrix made orthonormal, x first. It turns directional occlusion.
[[nodiscard]] std::vector<glm::mat3> vertex_rotations(const Character& character, const Pose& pose,
                                                      const Surface& surface,
                                                      std::span<const std::uint32_t> vertices);

/// In world space. Doubles, so that a small part far from the origin keeps its shape.
struct PosedVertices {
  std::vector<glm::dvec3> positions{};
  std::vector<glm::vec3> normals{}; ///< Unit length.
};

/// Morphs, then skins, every vertex of a surface.
[[nodiscard]] PosedVertices pose_vertices(const Character& character, const Pose& pose,
                                          const Surface& surface, std::size_t instance = 0);

/// The same, to the bit, for some `vertices` (ascending) only.
[[nodiscard]] PosedVertices pose_vertices(const Character& character, const Pose& pose,
                                          const Surface& surface,
                                          std::span<const std::uint32_t> vertices,
                                          std::size_t instance = 0);

} // namespace gloam
