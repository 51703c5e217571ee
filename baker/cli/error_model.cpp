#include "error_model.hpp"

#include <gloam/document.hpp>

#include <algorithm>
#include <cmath>

namespace gloam::cli {
namespace {

glm::vec4 error_color(float heat) {
  const glm::vec4 grey{0.45F, 0.45F, 0.45F, 1.0F};
  const glm::vec4 yellow{1.0F, 0.75F, 0.0F, 1.0F};
  const glm::vec4 red{0.9F, 0.0F, 0.0F, 1.0F};
  return heat < 0.5F ? glm::mix(grey, yellow, 2.0F * heat)
                     : glm::mix(yellow, red, std::min(2.0F * heat - 1.0F, 1.0F));
}

Primitive frozen_primitive(const Character& character, const Pose& pose, const Surface& surface) {
  PosedVertices posed = pose_vertices(character, pose, surface);
  Primitive frozen{.positions = {posed.positions.begin(), posed.positions.end()},
                   .normals = std::move(posed.normals),
                   .triangles = primitive_of(character, surface).triangles,
                   .material = 0};
  const bool mirrored = glm::determinant(surface_matrices(character, pose, surface).front()) < 0.0;
  if (mirrored)
    for (glm::uvec3& triangle : frozen.triangles)
      std::swap(triangle.y, triangle.z);
  return frozen;
}

} // namespace

void write_error_model(const Character& character, const Pose& pose,
                       const std::vector<std::vector<float>>& errors, float scale,
                       const std::filesystem::path& path) {
  Character model;
  model.materials = {{.name = "error", .roughness = 1.0F, .double_sided = true, .skin = false}};
  const std::vector<Surface> surfaces = surfaces_of(character);
  for (std::size_t index = 0; index < surfaces.size(); ++index) {
    const Surface& surface = surfaces[index];
    Primitive primitive = frozen_primitive(character, pose, surface);
    for (const float error : errors[index])
      primitive.colors.push_back(error_color(std::abs(error) / scale));
    model.meshes.push_back({character.meshes[surface.mesh].name, {std::move(primitive)}});
    model.nodes.push_back({.name = character.nodes[surface.node].name, .mesh = index});
    model.roots.push_back(index);
  }
  make_document(model).save(path);
}

} // namespace gloam::cli
