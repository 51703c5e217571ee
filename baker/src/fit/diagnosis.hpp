#pragma once

#include "fit/fit.hpp"

namespace gloam {

/// Warns of meshes that seem inside out, and measures the area of triangles that are coarse or have
/// buried corners. `scene` is in the base pose.
void diagnose(const PosedScene& scene, const Weld& weld, const VertexFit& fit,
              const WarningCallback& warn, BakeStatistics& statistics);

} // namespace gloam
