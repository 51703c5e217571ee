#pragma once

#include <gloam/material.hpp>

#include <glm/gtc/quaternion.hpp>
#include <glm/mat4x4.hpp>
#include <glm/vec2.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace gloam {

/// What one morph target does to one primitive: differences from rest, for the vertices it lists.
struct Morph {
  std::vector<std::uint32_t> vertices{}; ///< Ascending.
  std::vector<glm::vec3> positions{};    ///< One for each of `vertices`.
  std::vector<glm::vec3> normals{};      ///< Likewise, or empty if the target has no normal deltas.
};

struct Influence {
  std::uint32_t joint = 0; ///< Into Skin::joints.
  float weight = 0.0F;
};

/// Triangles of one material. Each vertex array is as long as `positions`, or empty if optional.
/// Points and lines are a primitive with nothing in it but one empty morph for each target.
struct Primitive {
  std::vector<glm::vec3> positions{};
  std::vector<glm::vec3> normals{};              ///< Unit length.
  std::vector<glm::uvec3> triangles{};           ///< Counter-clockwise.
  std::vector<Morph> morphs{};                   ///< One for each of Mesh::targets.
  std::vector<glm::vec4> tangents{};             ///< Optional; w is the bitangent's sign.
  std::vector<std::vector<glm::vec2>> uv_sets{}; ///< Optional; v runs down the image.
  std::vector<glm::vec4> colors{};               ///< Optional; linear, without baked occlusion.
  /// Optional: `influences_per_vertex` for each vertex, heaviest first, summing to 1.
  std::vector<Influence> influences{};
  std::size_t influences_per_vertex = 0;
  /// Optional: the corner count of each source polygon. A polygon of n corners is the next n - 2
  /// of `triangles`, which may cut it up in any way.
  std::vector<std::uint32_t> polygon_sizes{};
  std::optional<std::size_t> material{};
  /// The file has no normals, so each triangle is drawn with its own. `normals` are smooth ones.
  bool flat_shaded = false;
  /// Optional. Where more than 16 primitives share a glTF vertex buffer, each holds only the
  /// vertices that it uses. These are their indices in that buffer, ascending.
  std::vector<std::uint32_t> source_vertices{};
  std::size_t source_vertex_count = 0; ///< The length of that buffer.
};

struct Mesh {
  std::string name{};
  std::vector<Primitive> primitives{};
  std::vector<std::size_t> targets{}; ///< Into Character::targets, in the mesh's own order.
  std::vector<float> weights{};       ///< Default weight of each of `targets`; empty means 0.
};

enum class ConstraintKind {
  rotation, ///< Copies the source's local rotation away from its rest.
  roll,     ///< Copies only the part of that about the axis.
  aim,      ///< Points the axis at the source.
};

/// Sets a node's rotation from another node, as VRMC_node_constraint defines it. It replaces the
/// rotation that a clip gives the node; a JointRotation is added to it.
struct NodeConstraint {
  ConstraintKind kind = ConstraintKind::rotation;
  std::size_t source = 0;         ///< Into Character::nodes; not the node itself.
  double weight = 1.0;            ///< Multiplies the angle. It may be negative, or above 1.
  glm::dvec3 axis{1.0, 0.0, 0.0}; ///< One of the node's own six axes.
};

struct Node {
  std::string name{};
  std::vector<std::size_t> children{};
  glm::dvec3 translation{0.0};
  glm::dquat rotation{1.0, 0.0, 0.0, 0.0};
  glm::dvec3 scale{1.0};
  std::optional<glm::dmat4> matrix{}; ///< Overrides the three above, unless they are animated.
  std::optional<std::size_t> mesh{};
  std::optional<std::size_t> skin{};
  std::vector<float> weights{}; ///< Overrides Mesh::weights, unless empty.
  /// GPU instancing: the mesh is drawn once for each of these, in the node's space.
  std::vector<glm::dmat4> instances{};
  bool hidden = false; ///< Neither it nor its descendants are drawn.
  /// Coarser levels of detail, finest first: nodes that replace this one and its descendants, under
  /// the same parent. They are no node's children, and not among the roots.
  std::vector<std::size_t> lower_levels{};
  std::string humanoid_bone{}; ///< Its name in a VRM humanoid map, such as "leftUpperArm".
  std::optional<NodeConstraint> constraint{};
  bool spring = false; ///< A player swings it by physics, as it does hair and skirts.
  bool visibility_is_animated = false; ///< A clip hides or shows it. No pose follows that.
};

struct Skin {
  std::string name{};
  std::vector<std::size_t> joints{};      ///< Into Character::nodes.
  std::vector<glm::mat4> inverse_binds{}; ///< One for each joint.
};

enum class Property { translation, rotation, scale, weights };
enum class Interpolation { step, linear, cubic };

/// Keys for one property of one node.
struct Channel {
  std::size_t node = 0;
  Property property = Property::translation;
  Interpolation interpolation = Interpolation::linear;
  std::vector<float> times{}; ///< Seconds, ascending.
  /// For each key xyz, xyzw (rotation) or a weight for each of Mesh::targets.
  /// A cubic key has three of those: in-tangent, value, out-tangent.
  std::vector<float> values{};
};

struct Clip {
  std::string name{};
  std::vector<Channel> channels{};
};

/// Another name that find_target() accepts for a target.
struct TargetSynonym {
  std::string name{};
  std::size_t target = 0; ///< Into Character::targets.
};

struct ExpressionBind {
  std::size_t target = 0; ///< Into Character::targets.
  float weight = 1.0F;    ///< When the expression's is 1.
};

/// Weakens another expression, as a smile with closed eyes does a blink.
struct ExpressionOverride {
  std::size_t expression = 0; ///< Into Character::expressions.
  bool blocks = false;        ///< Wholly, at any weight above 0. Otherwise by that weight.
};

/// A named mix of targets, as a VRM avatar has them. PoseRequest::weights may name it.
struct FacialExpression {
  std::string name{};
  std::vector<ExpressionBind> binds{}; ///< At most one for each target.
  bool binary = false;                 ///< Its weight is 1 above a half, and otherwise 0.
  std::vector<std::string> synonyms{}; ///< VRM 0.x's names for a preset: "a" and "A" for "aa".
  std::vector<ExpressionOverride> overrides{};
  /// Into Character::materials: those whose opacity it changes.
  std::vector<std::size_t> faded_materials{};
  std::vector<float> faded_opacities{}; ///< Optional: the opacity of each of those at weight 1.
};

/// A scene as plain arrays. It knows no file format.
struct Character {
  std::vector<Mesh> meshes{};
  std::vector<Node> nodes{};
  std::vector<std::size_t> roots{}; ///< The scene. Nodes outside it neither block nor are drawn.
  /// A target is a name, and each is here once: all meshes that have it move together.
  std::vector<std::string> targets{};
  std::vector<Skin> skins{};
  std::vector<Clip> clips{};
  std::vector<Material> materials{};
  std::vector<Image> images{};
  glm::vec3 forward{0.0F, 0.0F, 1.0F}; ///< The way that it faces. VRM 0.x faces -Z.
  std::vector<FacialExpression> expressions{};
  std::vector<TargetSynonym> target_synonyms{};
};

/// One primitive as one node places it: the unit that is baked and drawn.
struct Surface {
  std::size_t node = 0;
  std::size_t mesh = 0;
  std::size_t primitive = 0;

  bool operator==(const Surface&) const = default;
};

/// The primitives of the scene that have triangles, nodes depth first; hidden ones too. Those of
/// Node::lower_levels come after all others.
[[nodiscard]] std::vector<Surface> surfaces_of(const Character& character);

/// For each of surfaces_of(character), whether it is drawn at a level of detail; 0 is the finest.
/// Levels come from Node::lower_levels and from names such as "Body_LOD1".
[[nodiscard]] std::vector<bool> drawn_surfaces(const Character& character, std::size_t level = 0);

[[nodiscard]] inline const Primitive& primitive_of(const Character& character,
                                                   const Surface& surface) {
  return character.meshes[surface.mesh].primitives[surface.primitive];
}

/// Throws unless every length and index above is right, every number finite, and the nodes a
/// forest. Reading a file and baking call it; all other functions trust their character.
void validate(const Character& character);

/// Unit normals from the triangles at each vertex, weighted by angle. +Y where there are none.
[[nodiscard]] std::vector<glm::vec3> smooth_normals(const std::vector<glm::vec3>& positions,
                                                    const std::vector<glm::uvec3>& triangles);

} // namespace gloam
