#pragma once

#include "fit/fit.hpp"

namespace gloam {

/// Looks for what spoils a bake, with `scene` in the base pose: warns of meshes that seem inside
/// out, and measures the area that is coarse or has buried corners.
void diagnose(const PosedScene& scene, const Weld& weld, const VertexFit& fit,
              const WarningCallback& warn, BakeStatistics& statistics);

} // namespace gloam
