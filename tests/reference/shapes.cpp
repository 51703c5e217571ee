#include "reference/shapes.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace gloam::shapes {
namespace {

void add_sheet(glm::vec3 centre, glm::vec3 u, glm::vec3 v, int cells, Primitive& primitive) {
  const auto first = static_cast<std::uint32_t>(primitive.positions.size());
  const auto along = [&](int step) { return static_cast<float>(2 * step - cells) / cells; };
  for (int row = 0; row <= cells; ++row) {
    for (int column = 0; column <= cells; ++column) {
      primitive.positions.push_back(centre + u * along(column) + v * along(row));
      primitive.normals.push_back(glm::normalize(glm::cross(u, v)));
      const std::uint32_t corner = first + row * (cells + 1) + column;
      if (row < cells && column < cells) {
        primitive.triangles.emplace_back(corner, corner + 1, corner + cells + 2);
        primitive.triangles.emplace_back(corner, corner + cells + 2, corner + cells + 1);
      }
    }
  }
}

} // namespace

Primitive sheet(glm::vec3 centre, glm::vec3 u, glm::vec3 v, int cells) {
  Primitive primitive;
  add_sheet(centre, u, v, cells, primitive);
  return primitive;
}

Primitive floor(glm::vec3 centre, float half_side, int cells) {
  return sheet(centre, {0, 0, half_side}, {half_side, 0, 0}, cells);
}

Primitive box(glm::vec3 centre, glm::vec3 half_size, int cells) {
  Primitive primitive;
  const glm::mat3 axes(1.0F);
  for (int axis = 0; axis < 3; ++axis)
    for (const float side : {1.0F, -1.0F})
      add_sheet(side * axes[axis], side * axes[(axis + 1) % 3], axes[(axis + 2) % 3], cells,
                primitive);
  for (glm::vec3& position : primitive.positions)
    position = centre + half_size * position;
  return primitive;
}

Primitive sphere(glm::vec3 centre, float radius, int cells) {
  Primitive primitive = box(glm::vec3(0.0F), glm::vec3(1.0F), cells);
  for (std::size_t vertex = 0; vertex < primitive.positions.size(); ++vertex) {
    primitive.normals[vertex] = glm::normalize(primitive.positions[vertex]);
    primitive.positions[vertex] = centre + radius * primitive.normals[vertex];
  }
  return primitive;
}

Primitive inside_out(Primitive primitive) {
  for (glm::vec3& normal : primitive.normals)
    normal = -normal;
  for (glm::uvec3& triangle : primitive.triangles)
    std::swap(triangle.y, triangle.z);
  return primitive;
}

void add(Character& character, const std::string& name, Primitive primitive) {
  character.roots.push_back(character.nodes.size());
  character.nodes.push_back({.name = name, .mesh = character.meshes.size()});
  character.meshes.push_back({.name = name, .primitives = {std::move(primitive)}});
}

void add_target(Character& character, const std::string& name, const Movement& movement) {
  Mesh& mesh = character.meshes.back();
  mesh.targets.push_back(std::ranges::find(character.targets, name) - character.targets.begin());
  if (mesh.targets.back() == character.targets.size())
    character.targets.push_back(name);
  Primitive& primitive = mesh.primitives.front();
  Morph& morph = primitive.morphs.emplace_back();
  for (std::uint32_t vertex = 0; vertex < primitive.positions.size(); ++vertex) {
    if (const glm::vec3 position = primitive.positions[vertex]; movement(position) != position) {
      morph.vertices.push_back(vertex);
      morph.positions.push_back(movement(position) - position);
    }
  }
}

Material& add_material(Character& character) {
  character.meshes.back().primitives.front().material = character.materials.size();
  return character.materials.emplace_back();
}

double plate_form_factor(double half_side, double height) {
  const double sine = half_side / std::hypot(half_side, height);
  return 4 / std::numbers::pi * sine * std::atan(sine);
}

std::size_t vertex_at(const Primitive& primitive, glm::vec3 position) {
  const auto distance = [&](glm::vec3 other) { return glm::distance(other, position); };
  return std::ranges::min_element(primitive.positions, {}, distance) - primitive.positions.begin();
}

std::vector<std::vector<float>> values(const Character& character, const Occlusion& occlusion,
                                       const std::string& target) {
  Pose pose = rest_pose(character);
  if (!target.empty())
    set_weight(character, find_target(character, target), 1.0F, pose);
  return blend_occlusion(character, occlusion, pose);
}

} // namespace gloam::shapes
