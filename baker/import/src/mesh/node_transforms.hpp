#pragma once

#include "context.hpp"

#include <gloam/character.hpp>

namespace gloam::importing {

/// Replaces each node's matrix with a translation, a rotation and a scale: glTF allows no other
/// matrix, and none at all on a node that is animated.
void decompose_matrices(Character& scene, Context& context);

} // namespace gloam::importing
