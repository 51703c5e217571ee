// What the vertices' terms miss as limbs move. The scalar bake already knows where a limb is: the
// surfaces that face it are dark. So each patch of the surface adds openness that is linear in the
// mean occlusion of a few other patches.
#pragma once

#include "light/light_samples.hpp"

namespace gloam {

/// For each welded vertex its weights, in at most `count` overlapping patches of similar position
/// and normal. Patches are smaller where `masses`, of the welded vertices, is greater.
[[nodiscard]] std::vector<IndexWeights> cluster_light_patches(const World& world,
                                                              const SurfaceMesh& mesh,
                                                              std::span<const float> masses,
                                                              std::size_t count);

/// Sets the mean, inputs and matrix of each patch. `terms` and `weights` are those of the welded
/// vertices.
void fit_light_patches(const SurfaceMesh& mesh, std::span<const LightPose> poses,
                       std::span<const LightTerms> terms, std::span<const IndexWeights> weights,
                       std::span<FittedPatch> patches);

} // namespace gloam
