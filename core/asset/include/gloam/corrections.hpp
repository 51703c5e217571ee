#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

// What the linear blend misses; docs/format.md has the formulas. Vertices are counted through
// surfaces_of(character), one surface after another.
namespace gloam {

/// The occlusion of vertices that behave alike, as a function of the weights: a network with one
/// hidden layer. Each matrix is stored row by row, and its last row is a constant term.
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

struct ClipKey {
  std::uint32_t time = 0; ///< Into ClipCorrection::times.
  float value = 0.0F;
};

/// What a clip adds to some vertices. Each has keys of its own, since it is covered and uncovered
/// at moments of its own. They ascend, from the first of `times` to the last.
struct ClipCorrection {
  std::size_t clip = 0;       ///< Into Character::clips.
  std::vector<float> times{}; ///< Seconds, ascending; at least two.
  std::vector<std::uint32_t> vertices{};
  std::vector<std::vector<ClipKey>> keys{}; ///< For each of `vertices`.
};

struct Corrections {
  std::vector<MixPatch> mixes{};
  std::vector<ClipCorrection> clips{};
};

/// Which corrections to apply, of those that a bake holds.
struct CorrectionChoice {
  bool mixes = true;
  bool clips = true;

  bool operator==(const CorrectionChoice&) const = default;
};

} // namespace gloam
