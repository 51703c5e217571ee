#pragma once

#include <gloam/character.hpp>

namespace gloam {

/// For each of surfaces_of(character), the share of light that it lets through at fixed points of
/// its triangles; empty if it is opaque. Baselines depend on the points, so they must never change.
[[nodiscard]] std::vector<std::vector<float>> sample_transparency(const Character& character);

} // namespace gloam
