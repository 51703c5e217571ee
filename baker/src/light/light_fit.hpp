// Which directions are open at each vertex, and the light that bounces onto it. Both are fitted
// over many poses as a multiple of occlusion x (1 - occlusion), so they follow the scalar bake.
#pragma once

#include "rays/traced_scene.hpp"

#include <gloam/evaluate_light.h>

#include <array>

namespace gloam {

/// In the order of the stored planes: the openness, the bounce's colour and its direction. The
/// first is 0, and the last three are the normal. Directions are those of the baked pose.
using LightTerms = std::array<float, GLOAM_PLANES>;

struct IndexWeight {
  std::uint32_t index = 0;
  std::uint8_t weight = 0; ///< Of GLOAM_WHOLE_WEIGHT.
};

/// Those that are not needed have the weight 0.
using IndexWeights = std::array<IndexWeight, 4>;

/// Rounds the four largest weights to multiples of `step`, so that they add up to the whole.
[[nodiscard]] IndexWeights round_weights(std::vector<std::pair<float, std::uint32_t>> weights,
                                         int step);

struct FittedVertex {
  LightTerms terms{};
  float tolerance = 0.0F; ///< An error in a term that is about as visible as 1 in the open.
  IndexWeights nodes{};   ///< Those that turn it.
  IndexWeights patches{};
};

struct FittedPatch {
  std::uint32_t node = 0;
  float total = 0.0F; ///< Of its vertices' weights.
  float mean = 0.0F;  ///< Of its occlusion, over the poses.
  std::array<std::uint32_t, GLOAM_PATCH_INPUTS> inputs{};
  std::array<std::array<float, GLOAM_TERMS>, GLOAM_PATCH_INPUTS> matrix{};
};

struct LightFit {
  std::vector<FittedVertex> vertices; ///< Through all surfaces.
  std::vector<FittedPatch> patches;
};

/// Fits the vertices that `scene` bakes, and leaves the others. `occlusion` is their finished bake,
/// and `clips` are those that its joints learned from. Returns the work done.
BakeStatistics fit_light(const Character& character, TracedScene& scene, const Occlusion& occlusion,
                         std::vector<Clip> clips, const WarningCallback& warn,
                         const Progress& progress, LightFit& fit);

/// Sets Occlusion::light, and adds the joints that it needs to the corrections.
void store_light(const Character& character, const LightFit& fit, Occlusion& occlusion);

} // namespace gloam
