#pragma once

#include "scene/traced_scene.hpp"

#include <gloam/bake.hpp>

namespace gloam {

/// Refits the rest values and deltas of a plain bake to what is seen, and adds networks for the
/// mixes if its settings ask for them. Returns the work done.
BakeStatistics fit_to_visible(const Character& character, TracedScene& scene,
                              const Progress& progress, Occlusion& occlusion);

} // namespace gloam
