// A bake's rest values and deltas as tables over the welded vertices, and back. A table has a
// column for each of Character::targets, and a last one for the rest value.
#pragma once

#include "samples/surface_mesh.hpp"

#include <gloam/occlusion.hpp>

namespace gloam {

/// The occlusion first. A directional bake has nine more tables, in world space and in the order
/// of the samples' channels.
using LinearTables = std::vector<VertexTable>;

[[nodiscard]] LinearTables tables_of(const Occlusion& occlusion, const TracedScene& scene);

/// Replaces the values of the baked surfaces. Their normals stay.
void put_tables(const LinearTables& tables, const TracedScene& scene, Occlusion& occlusion);

} // namespace gloam
