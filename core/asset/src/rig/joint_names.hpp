#pragma once

#include <internal/split_name.hpp>

#include <gloam/character.hpp>

namespace gloam {

/// What a name says by itself. Rigs disagree about `shoulder`, `arm`, `hip`, `leg` and `foot`.
enum class JointWord {
  none,
  helper,
  spring,
  // Without a side.
  centre,
  hips,
  spine,
  neck,
  head,
  jaw,
  // With a side.
  eye,
  collar,
  shoulder,
  upper_arm,
  arm,
  forearm,
  hand,
  thumb,
  index,
  middle,
  ring,
  little,
  finger,
  hip,
  thigh,
  leg,
  shin,
  ankle,
  foot,
  toe,
};

/// Rigify calls the hips, the spine, the neck and the head "spine", and has seven of them.
inline constexpr std::size_t min_whole_trunk = 6;

struct JointName {
  JointWord word = JointWord::none;
  Side side = Side::centre;
  std::string stem{};    ///< Its words, joined, without numbers and the rig's affixes.
  std::string numbers{}; ///< Those after the first of these words, each with a space after it.
  bool is_rigify_bone = false; ///< It starts with DEF or ORG, as the bones of a Rigify rig do.
};

/// For each node. A humanoid map replaces the names, which then tell only helpers and springs.
[[nodiscard]] std::vector<JointName> read_joint_names(const Character& character);

} // namespace gloam
