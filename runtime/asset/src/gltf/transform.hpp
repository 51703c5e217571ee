#pragma once

#include <glm/gtc/quaternion.hpp>
#include <glm/mat4x4.hpp>

namespace gloam::gltf {

struct Transform {
  glm::dvec3 translation;
  glm::dquat rotation;
  glm::dvec3 scale;
};

/// Any shear is lost. A mirror becomes a negative scale on all three axes.
[[nodiscard]] inline Transform decompose(const glm::dmat4& matrix) {
  glm::dmat3 axes(matrix);
  glm::dvec3 scale(glm::determinant(axes) < 0.0 ? -1.0 : 1.0);
  for (int axis = 0; axis < 3; ++axis) {
    scale[axis] *= glm::length(axes[axis]);
    axes[axis] /= scale[axis] != 0.0 ? scale[axis] : 1.0;
  }
  return {matrix[3], glm::normalize(glm::quat_cast(axes)), scale};
}

} // namespace gloam::gltf
