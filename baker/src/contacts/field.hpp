#pragma once

#include "contacts/casters.hpp"
#include "rays/posed_scene.hpp"

#include <gloam/contact_kernels.h>

namespace gloam {

/// Traces what a caster occludes at each cell of a grid round it, and appends its record and its
/// cells. The mirror image of an earlier caster shares that one's cells. `scene` is in the base
/// pose.
void add_field(const PosedScene& scene, const BakeSettings& settings, const Caster& caster,
               std::vector<gloam_caster>& records, std::vector<std::uint32_t>& cells);

} // namespace gloam
