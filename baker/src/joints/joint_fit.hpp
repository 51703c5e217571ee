#pragma once

#include "scene/traced_scene.hpp"

#include <gloam/bake.hpp>

namespace gloam {

/// Adds networks that correct a bake, with its mixes, in any pose of the skeleton. `clips` are
/// those to learn from. Returns the work done.
BakeStatistics fit_joints(const Character& character, TracedScene& scene, std::vector<Clip> clips,
                          const WarningCallback& warn, const Progress& progress,
                          Occlusion& occlusion);

} // namespace gloam
