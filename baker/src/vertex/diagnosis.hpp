#pragma once

#include "vertex/fit.hpp"

namespace gloam {

/// Warns of meshes that the settings will bake wrongly, such as those that seem inside out, and
/// measures the area of triangles that are coarse or have buried corners. `scene` is in the base
/// pose.
void diagnose(const PosedScene& scene, const Weld& weld, const VertexFit& fit,
              const BakeSettings& settings, const WarningCallback& warn,
              BakeStatistics& statistics);

} // namespace gloam
