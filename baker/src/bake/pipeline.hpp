#pragma once

#include "rays/traced_scene.hpp"

#include <gloam/bake.hpp>

// Every fit takes the same steps: sample poses, trace them, fit the linear part, fit networks to
// what that leaves, and store. Both functions return the work done.
namespace gloam {

/// Fits a plain bake to mixes of its targets: its rest values and deltas if its settings have
/// Fit::visible, and networks if they have mixes.
BakeStatistics fit_expressions(const Character& character, TracedScene& scene,
                               const Progress& progress, Occlusion& occlusion);

/// Adds networks that correct a bake, with its mixes, in any pose of the skeleton. `clips` are
/// those to learn from.
BakeStatistics fit_joints(const Character& character, TracedScene& scene, std::vector<Clip> clips,
                          const WarningCallback& warn, const Progress& progress,
                          Occlusion& occlusion);

} // namespace gloam
