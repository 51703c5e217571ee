#pragma once

#include "poses/skeleton_sampler.hpp"
#include "rays/traced_scene.hpp"

#include <gloam/occlusion.hpp>

namespace gloam {

/// Adds the shadows that limbs cast on the parts that they come near, if the character has such
/// limbs. Lists the joints that those follow, after any that `occlusion` has already.
void add_contact_shadows(TracedScene& scene, const SkeletonSampler& skeleton, Occlusion& occlusion);

} // namespace gloam
