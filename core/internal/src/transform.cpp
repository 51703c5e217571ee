#include <internal/transform.hpp>

namespace gloam {
namespace {

/// `axis` made orthogonal to the unit vector `other`; any orthogonal direction if they are
/// parallel.
glm::dvec3 across(const glm::dvec3& axis, const glm::dvec3& other) {
  for (const glm::dvec3& candidate : {axis, glm::dvec3(0, 1, 0), glm::dvec3(0, 0, 1)})
    if (const glm::dvec3 rest = candidate - other * glm::dot(candidate, other);
        glm::length(rest) > 1e-9 * glm::length(candidate))
      return glm::normalize(rest);
  return axis;
}

} // namespace

glm::dmat4 Transform::matrix() const {
  glm::dmat4 result = glm::mat4_cast(glm::normalize(rotation));
  for (int axis = 0; axis < 3; ++axis)
    result[axis] *= scale[axis];
  result[3] = glm::dvec4(translation, 1.0);
  return result;
}

void Transform::put_in(Node& node) const {
  node.translation = translation;
  node.rotation = rotation;
  node.scale = scale;
}

Transform decompose(const glm::dmat4& matrix) {
  const glm::dmat3 axes(matrix);
  const glm::dvec3 x = glm::length(axes[0]) > 0.0 ? glm::normalize(axes[0]) : glm::dvec3(1, 0, 0);
  const glm::dvec3 y = across(axes[1], x);
  const glm::dvec3 z = glm::cross(x, y);
  return {matrix[3],
          glm::normalize(glm::quat_cast(glm::dmat3(x, y, z))),
          {glm::dot(axes[0], x), glm::dot(axes[1], y), glm::dot(axes[2], z)}};
}

} // namespace gloam
