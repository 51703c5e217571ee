#pragma once

#include <internal/skeleton.hpp>
#include <internal/split_name.hpp>

#include <compare>
#include <map>

// What a character's joints are, whatever the rig calls them and however it parents them.
namespace gloam {

/// A limb's joints are named for where they bend: the upper arm turns at the shoulder.
enum class JointKind {
  unknown,
  helper, ///< A twist bone, an IK control or a socket: it follows other joints.
  spring, ///< Hair or cloth that swings.
  hips,
  spine,
  neck,
  head,
  jaw,
  eye,
  clavicle,
  shoulder,
  elbow,
  wrist,
  finger,
  hip,
  knee,
  ankle,
  toe,
};

enum class Digit { thumb, index, middle, ring, little, other };

struct JointRole {
  JointKind kind = JointKind::unknown;
  Side side = Side::centre;
  Digit digit = Digit::other; ///< Of a finger.

  [[nodiscard]] bool is_humanoid() const { return kind >= JointKind::hips; }
  auto operator<=>(const JointRole&) const = default;
};

/// The nodes that have each role, from the hips outward. Only the spine, the neck, fingers and toes
/// have several.
using Humanoid = std::map<JointRole, std::vector<std::size_t>>;

/// Each array but `bodies` has an entry for each node.
struct Rig {
  Parents parents{};
  /// A skin's joints, and the nodes outside it that move one part of a skin against another.
  std::vector<bool> is_joint{};
  Parents originals{}; ///< As find_originals gives them.
  /// The node that it moves with in place of its parent: its original, or, for a limb that is
  /// parented elsewhere, as Rigify's and IK feet are, the joint that it belongs under.
  Parents leaders{};
  std::vector<JointRole> roles{}; ///< A copy is a helper.
  std::vector<Humanoid> bodies{}; ///< One for each skeleton that has roles, the fullest first.
};

/// Roles come from the VRM humanoid map, or else from the names and the hierarchy.
[[nodiscard]] Rig rig_of(const Character& character);

/// "left upper arm", "spine 2" or "spring". Empty if the role is unknown.
[[nodiscard]] std::string role_text(const Rig& rig, std::size_t node);

/// For each joint that copies one of another armature, by its name and its place at rest, that one.
[[nodiscard]] Parents find_originals(const Character& character);

/// The leader of each node that has one, and the parent of each other. They form a forest.
[[nodiscard]] Parents with_leaders(Parents parents, const Parents& leaders);

/// Gives each node that has a leader the motion that its leader has made since `before`.
void follow_leaders(const Character& character, const Parents& leaders, LocalPose before,
                    LocalPose& pose);

/// The nodes whose local transform moves `node`, itself included: as ancestors, leaders, or the
/// sources of constraints.
[[nodiscard]] std::vector<std::size_t> movers_of(const Character& character, const Rig& rig,
                                                 std::size_t node);

/// The mean position of the first joints of a kind, on both sides. Nothing, if the body has none.
[[nodiscard]] std::optional<glm::dvec3> position_of(const Humanoid& body, JointKind kind,
                                                    std::span<const glm::dmat4> world);

/// The columns are the body's left, up and forward. Up is the nearest axis of the model's space.
[[nodiscard]] glm::dmat3 body_axes(const Humanoid& body, std::span<const glm::dmat4> world,
                                   const glm::dvec3& forward);

} // namespace gloam
