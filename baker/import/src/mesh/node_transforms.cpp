#include "mesh/node_transforms.hpp"

#include <internal/transform.hpp>

namespace gloam::importing {
namespace {

bool have_same_axes(const glm::dmat3& a, const glm::dmat3& b) {
  for (int axis = 0; axis < 3; ++axis)
    if (glm::distance(a[axis], b[axis]) > 1e-3 * glm::length(a[axis]))
      return false;
  return true;
}

} // namespace

void decompose_matrices(Character& scene, Context& context) {
  for (Node& node : scene.nodes) {
    if (!node.matrix)
      continue;
    const Transform parts = decompose(*node.matrix);
    if (!have_same_axes(*node.matrix, parts.matrix()))
      context.warn("node '{}' loses its shear, which glTF cannot hold; apply it to the mesh",
                   node.name);
    parts.put_in(node);
    node.matrix.reset();
  }
}

} // namespace gloam::importing
