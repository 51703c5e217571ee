#pragma once

#include <gloam/settings.hpp>

namespace gloam {

/// A refined approximation of the limit surfaces of a character's meshes. Each primitive begins
/// with the limit points of its cage vertices, whose occlusion the cage stores.
[[nodiscard]] Character limit_surface_of(const Character& cage);

/// What to trace in place of a character so that its triangles are shaded as a renderer shades
/// them, with the same vertices. With settings.subdivide, they are moved to their limit points.
[[nodiscard]] std::optional<Character> shaded_proxy(const Character& character,
                                                    const BakeSettings& settings);

} // namespace gloam
