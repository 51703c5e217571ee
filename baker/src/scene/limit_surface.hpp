#pragma once

#include <gloam/character.hpp>

namespace gloam {

/// A stand-in for the limit surfaces of a character's meshes. Each primitive begins with the limit
/// points of its own vertices, so what those see is what the cage stores.
[[nodiscard]] Character limit_surface_of(const Character& cage);

} // namespace gloam
