#pragma once

#include <glm/mat4x3.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

// What the linear blend misses; docs/format.md has the formulas. Vertices are counted through
// surfaces_of(character), one surface after another.
//
// Only CorrectionChoice and RemovablePart are meant for users. The other types are internal: the
// baker fills them, and blend_occlusion, store and export_bake read them. Their members stay, but a
// later release may add terms that code which reads them by itself would miss.
namespace gloam {

/// Internal. The occlusion of vertices that behave alike, as a function of the weights: a network
/// with one hidden layer. Each matrix is stored row by row, and its last row is a constant term.
struct MixPatch {
  std::vector<std::uint32_t> vertices{};
  std::vector<std::size_t> targets{}; ///< Into Character::targets.
  std::vector<float> onsets{};        ///< For each target, how fast the network takes over.
  std::vector<float> hidden{};        ///< (targets + 1) x units.
  std::vector<float> levels{};        ///< (units + 1) x vertices: the value when uncovered.
  std::vector<float> gates{};         ///< (units + 1) x vertices: below 0, a vertex is covered.
  float floor = 0.0F;                 ///< The value when covered.
  float noise = 0.0F;                 ///< A correction much smaller than this fades out.
};

/// Internal.
struct ClipKey {
  std::uint32_t time = 0; ///< Into ClipCorrection::times.
  float value = 0.0F;
};

/// Internal. What a clip adds to some vertices. Each has keys of its own, since it is covered and
/// uncovered at moments of its own. They ascend, from the first of `times` to the last.
struct ClipCorrection {
  std::size_t clip = 0;       ///< Into Character::clips.
  std::vector<float> times{}; ///< Seconds, ascending; at least two.
  std::vector<std::uint32_t> vertices{};
  std::vector<std::vector<ClipKey>> keys{}; ///< For each of `vertices`.
};

/// Internal. A node whose local transform drives corrections. It gives twelve inputs: the entries,
/// column by column, of inverse_rest x local - identity, each clamped to the range that was
/// sampled.
struct JointInput {
  std::size_t node = 0; ///< Into Character::nodes.
  std::optional<std::size_t> parent{};
  glm::mat4x3 inverse_rest{1.0F}; ///< The inverse of its local transform in the baked pose.
  std::array<float, 12> low{};    ///< At most 0.
  std::array<float, 12> high{};   ///< At least 0.
};

/// Internal. A correction for a patch of vertices: an MLP with ReLU units, whose inputs are
/// `targets`' weights, clamped to [0, 1], and then `joint_inputs`. With h its last hidden layer, it
/// adds (h(pose) - h(reference)) x output. The reference has the joints at rest and the same
/// weights; for a network without joint inputs, it has all weights at 0. Patches may overlap.
struct CorrectionNetwork {
  std::vector<std::uint32_t> vertices{};     ///< Ascending.
  std::vector<std::size_t> targets{};        ///< Into Character::targets.
  std::vector<std::uint32_t> joint_inputs{}; ///< 12 x an index into Corrections::joints + entry.
  /// One or more, each (inputs + 1) x units, row by row. The last row is the bias.
  std::vector<std::vector<float>> layers{};
  std::vector<float> output{}; ///< Units x vertices, row by row.
  /// Empty, or one for each of `targets` and `parts`. Then the correction is multiplied by a
  /// MixPatch's share, which is 0 at rest and at each single target.
  std::vector<float> onsets{};
  /// Into Corrections::parts: inputs that follow `targets` and count as weights. Each is 1 if the
  /// part is hidden, and otherwise 0.
  std::vector<std::size_t> parts{};
};

/// Surfaces that may be hidden together at run time. A part is hidden if all of them are.
struct RemovablePart {
  std::string name{};
  std::vector<std::size_t> surfaces{}; ///< Into surfaces_of(character), ascending.
  bool hidden = false;                 ///< As the file opens, and in a pose that does not say.
};

/// Internal. What some vertices gain while all of some parts are hidden: always, if it has none.
struct PartDeltas {
  std::vector<std::size_t> parts{};      ///< Into Corrections::parts.
  std::vector<std::uint32_t> vertices{}; ///< Ascending.
  std::vector<float> deltas{};
};

/// Internal. The shadows that limbs cast on what they come near, in one level of detail. The arrays
/// of bytes hold the records of docs/gloam-file.md.
struct ContactShadows {
  std::vector<std::uint32_t> joints{}; ///< Into Corrections::joints, for each bone but the first.
  std::vector<std::byte> bones{};
  std::vector<std::byte> casters{};
  std::vector<std::byte> blocks{};
  std::vector<std::byte> receivers{};
  std::vector<std::uint32_t> cells{};
};

/// Internal, but for `parts`.
struct Corrections {
  std::vector<MixPatch> mixes{};
  std::vector<ClipCorrection> clips{};
  std::vector<JointInput> joints{};
  std::vector<CorrectionNetwork> networks{};
  std::vector<RemovablePart> parts{};
  std::vector<PartDeltas> part_deltas{};
  std::vector<ContactShadows> contacts{};
};

/// Which corrections to apply, of those that a bake holds.
struct CorrectionChoice {
  bool mixes = true; ///< Mix patches, the deltas of parts, and networks without joint inputs.
  bool clips = true;
  bool joints = true; ///< Networks with joint inputs, and contact shadows.

  bool operator==(const CorrectionChoice&) const = default;
};

} // namespace gloam
