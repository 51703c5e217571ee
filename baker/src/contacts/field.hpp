#pragma once

#include "contacts/casters.hpp"
#include "rays/posed_scene.hpp"

#include <gloam/contact_kernels.h>

namespace gloam {

/// A caster's grid. Its record's `first_cell` is 0.
struct OcclusionField {
  gloam_caster record{};
  std::vector<std::uint32_t> cells{};
};

/// Traces what a caster occludes at each cell of a grid round it. `scene` is in the base pose.
[[nodiscard]] OcclusionField trace_field(const PosedScene& scene, const BakeSettings& settings,
                                         const Caster& caster);

} // namespace gloam
