#pragma once

#include <internal/bounds.hpp>

#include <glm/mat4x4.hpp>

namespace gloam::render {

using Box = Bounds<double>;

/// The radius of the bounding sphere, or 1 if the box has no size.
[[nodiscard]] inline double radius_of(const Box& box) {
  return box.diagonal() > 0.0 ? box.diagonal() / 2.0 : 1.0;
}

/// The bounds of a transformed box.
[[nodiscard]] inline Box transformed(const Box& box, const glm::dmat4& matrix) {
  Box around;
  for (int corner = 0; corner < 8 && !box.empty(); ++corner) {
    const glm::bvec3 high((corner & 1) != 0, (corner & 2) != 0, (corner & 4) != 0);
    around.add(glm::dvec3(matrix * glm::dvec4(glm::mix(box.low, box.high, high), 1.0)));
  }
  return around;
}

} // namespace gloam::render
