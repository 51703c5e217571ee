#pragma once

#include <gloam/tessellator.hpp>

namespace gloam::test {

[[nodiscard]] TessellationView view_from(const glm::dvec3& eye, const glm::dvec3& look_at,
                                         float tolerance, int pixels = 512);

/// The furthest that a vertex of `truth`, on screen and facing the eye, lies from the visible
/// triangles of `drawn`: in pixels at its depth, and infinite where there is a hole.
[[nodiscard]] double error_in_pixels(const SmoothMesh& drawn, const SmoothMesh& truth,
                                     const TessellationView& view);

/// How many sides of triangles, hidden ones too, do not meet exactly one that runs the other way
/// between the very same positions.
[[nodiscard]] std::size_t open_sides(std::span<const SmoothMesh> meshes);

} // namespace gloam::test
