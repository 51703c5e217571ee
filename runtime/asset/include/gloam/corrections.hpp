#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

// What the linear blend misses; docs/mixes-and-clips.md has the formulas. A patch is a set of
// vertices that behave alike. They are counted through surfaces_of(character), one after another.
namespace gloam {

/// A patch's occlusion as a function of the weights: a network with one hidden layer.
/// Each matrix is stored row by row, and its last row is a constant term.
struct MixPatch {
  std::vector<std::uint32_t> vertices{};
  std::vector<std::size_t> targets{}; ///< Into Character::targets.
  std::vector<float> onsets{};        ///< For each target, how fast the network takes over.
  std::vector<float> hidden{};        ///< (targets + 1) x units.
  std::vector<float> levels{};        ///< (units + 1) x vertices: the value when uncovered.
  std::vector<float> gates{};         ///< (units + 1) x vertices: below 0, a vertex is covered.
  float floor = 0.0F;                 ///< The value when covered.
};

/// What a clip adds to a patch: a sum of shapes, each scaled by a curve. Row by row.
struct ClipPatch {
  std::vector<std::uint32_t> vertices{};
  std::vector<float> shapes{}; ///< Rank x vertices.
  std::vector<float> curves{}; ///< Keys x rank.
};

struct ClipCorrection {
  std::size_t clip = 0;       ///< Into Character::clips.
  std::vector<float> times{}; ///< Of the keys, in seconds, ascending.
  std::vector<ClipPatch> patches{};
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
