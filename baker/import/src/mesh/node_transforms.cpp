#include "mesh/node_transforms.hpp"

namespace gloam::importing {
namespace {

/// `axis` at right angles to the unit vector `other`, or any such direction if it has none.
glm::dvec3 across(const glm::dvec3& axis, const glm::dvec3& other) {
  for (const glm::dvec3& candidate : {axis, glm::dvec3(0, 1, 0), glm::dvec3(0, 0, 1)})
    if (const glm::dvec3 rest = candidate - other * glm::dot(candidate, other);
        glm::length(rest) > 1e-9 * glm::length(candidate))
      return glm::normalize(rest);
  return axis;
}

/// Gram-Schmidt. Returns whether the matrix is what its parts make, that is, without shear.
bool decompose(const glm::dmat4& matrix, Node& node) {
  const glm::dmat3 axes(matrix);
  const glm::dvec3 x = glm::length(axes[0]) > 0.0 ? glm::normalize(axes[0]) : glm::dvec3(1, 0, 0);
  const glm::dvec3 y = across(axes[1], x);
  const glm::dmat3 rotation(x, y, glm::cross(x, y));
  node.translation = matrix[3];
  node.rotation = glm::normalize(glm::quat_cast(rotation));
  bool is_exact = true;
  for (int i = 0; i < 3; ++i) {
    node.scale[i] = glm::dot(axes[i], rotation[i]);
    is_exact = is_exact &&
               glm::distance(axes[i], rotation[i] * node.scale[i]) <= 1e-3 * glm::length(axes[i]);
  }
  return is_exact;
}

} // namespace

void decompose_matrices(Character& scene, Reading& reading) {
  for (Node& node : scene.nodes) {
    if (node.matrix && !decompose(*node.matrix, node))
      reading.warn("node '{}' loses its shear, which glTF cannot hold; apply it to the mesh",
                   node.name);
    node.matrix.reset();
  }
}

} // namespace gloam::importing
