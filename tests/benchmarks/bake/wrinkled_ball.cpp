#include "wrinkled_ball.hpp"

#include "reference/shapes.hpp"

#include <glm/gtc/noise.hpp>

#include <cmath>
#include <random>

namespace gloam {
namespace {

constexpr std::uint32_t ball_joints = 98;
constexpr int ball_targets = 50;

void skin_by_height(Primitive& ball) {
  ball.influences_per_vertex = 4;
  for (const glm::vec3& position : ball.positions) {
    const auto lowest = static_cast<std::uint32_t>((position.y + 1.5F) / 3 * (ball_joints - 4));
    for (std::uint32_t rank = 0; rank < 4; ++rank)
      ball.influences.push_back({lowest + rank, 0.1F * static_cast<float>(4 - rank)});
  }
}

/// Gives the last morph the normal deltas that an exporter would have written.
void add_normal_deltas(Primitive& ball) {
  Morph& morph = ball.morphs.back();
  std::vector<glm::vec3> positions = ball.positions;
  for (std::size_t entry = 0; entry < morph.vertices.size(); ++entry)
    positions[morph.vertices[entry]] += morph.positions[entry];
  const std::vector<glm::vec3> normals = smooth_normals(positions, ball.triangles);
  for (const std::uint32_t vertex : morph.vertices)
    morph.normals.push_back(normals[vertex] - ball.normals[vertex]);
}

void add_ball(Character& character, float radius, double vertices, double moved) {
  Primitive ball = shapes::sphere({0, 0, 0}, radius, static_cast<int>(std::sqrt(vertices / 6)));
  for (glm::vec3& position : ball.positions)
    position *= 1.0F + 0.2F * glm::perlin(position * 4.0F);
  ball.normals = smooth_normals(ball.positions, ball.triangles);
  skin_by_height(ball);
  shapes::add(character, "ball", std::move(ball));
  character.nodes.back().skin = 0;

  std::mt19937 random(1);
  std::normal_distribution<float> any;
  for (int target = 0; target < ball_targets; ++target) {
    const glm::vec3 middle = glm::normalize(glm::vec3{any(random), any(random), any(random)});
    const glm::vec3 push = 0.1F * glm::vec3{any(random), any(random), any(random)};
    shapes::add_target(character, "push" + std::to_string(target), [&](glm::vec3 at) {
      const auto away = static_cast<float>((1 - glm::dot(glm::normalize(at), middle)) / 2 / moved);
      return at + push * (1 - glm::smoothstep(0.0F, 1.0F, away));
    });
    add_normal_deltas(character.meshes.back().primitives[0]);
  }
}

} // namespace

Character wrinkled_ball(std::size_t vertices, double moved) {
  Character character;
  add_ball(character, 1.0F, 0.7 * vertices, moved);
  add_ball(character, 0.6F, 0.3 * vertices, moved);
  Skin& skin = character.skins.emplace_back();
  for (std::uint32_t joint = 0; joint < ball_joints; ++joint) {
    skin.joints.push_back(character.nodes.size());
    skin.inverse_binds.emplace_back(1.0F);
    character.roots.push_back(character.nodes.size());
    character.nodes.emplace_back();
  }
  return character;
}

} // namespace gloam
