#pragma once

#include "source.hpp"

namespace gloam::importing {

/// Makes every corner's normal a unit vector. One that is missing, zero or not finite becomes the
/// angle-weighted mean of the polygons round its position, up to the edges that are sharper than
/// `crease_angle` degrees.
void complete_normals(SourceMesh& mesh, std::span<const glm::vec3> points, double crease_angle);

} // namespace gloam::importing
