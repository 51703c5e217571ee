// Frames of a character of Dawn's size. The cases take turns, frame by frame, so that a change in
// the machine's load falls on all of them alike. Usage: render_benchmark [ROUNDS]

#include <offscreen.hpp>
#include <render/convolve.hpp>

#include <gloam/renderer.hpp>

#include <epoxy/gl.h>
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <numbers>

namespace gloam {
namespace {

constexpr std::uint32_t side = 425; // 180,625 vertices.
constexpr std::uint32_t joint_count = 98;

/// A ball, skinned from top to bottom with four joints a vertex.
Primitive skinned_ball() {
  Primitive ball{.influences_per_vertex = 4, .material = 0};
  for (std::uint32_t vertex = 0; vertex < side * side; ++vertex) {
    const glm::uvec2 cell(vertex % side, vertex / side);
    const glm::vec2 angle =
        glm::vec2(2 * cell.x, cell.y) * std::numbers::pi_v<float> / (side - 1.0F);
    ball.positions.emplace_back(std::sin(angle.y) * std::sin(angle.x), std::cos(angle.y),
                                std::sin(angle.y) * std::cos(angle.x));
    for (std::uint32_t rank = 0; rank < 4; ++rank)
      ball.influences.push_back(
          {cell.y * (joint_count - 3) / side + rank, 0.1F * static_cast<float>(4 - rank)});
    if (cell.x + 1 < side && cell.y + 1 < side)
      ball.triangles.insert(ball.triangles.end(), {{vertex, vertex + side, vertex + 1},
                                                   {vertex + 1, vertex + side, vertex + side + 1}});
  }
  ball.normals = ball.positions;
  return ball;
}

struct MorphingBall {
  /// Each target moves a cap of 10% of the ball, and changes the occlusion of 20%.
  explicit MorphingBall(std::size_t targets) {
    character.meshes = {{.primitives = {skinned_ball()}}};
    Skin& skin = character.skins.emplace_back();
    for (std::size_t joint = 1; joint <= joint_count; ++joint) {
      character.nodes.emplace_back();
      character.roots.push_back(joint);
      skin.joints.push_back(joint);
      skin.inverse_binds.emplace_back(1.0F);
    }
    for (const glm::vec3& normal : character.meshes[0].primitives[0].normals)
      occlusion.surfaces[0].rest.emplace_back(normal, 0.7F);
    for (std::size_t target = 0; target < targets; ++target)
      add_target(target);
  }

  void add_target(std::size_t target) {
    Primitive& ball = character.meshes[0].primitives[0];
    const glm::vec3 middle = ball.normals[(100 + target * 53 % 225) * side + target * 97 % side];
    Morph& morph = ball.morphs.emplace_back();
    OcclusionDeltas deltas{.target = target};
    for (std::uint32_t vertex = 0; vertex < ball.normals.size(); ++vertex) {
      const float nearness = glm::dot(ball.normals[vertex], middle);
      if (nearness > 0.6F) {
        deltas.vertices.push_back(vertex);
        deltas.deltas.emplace_back(0.0F, 0.0F, 0.0F, 0.6F - nearness);
      }
      if (nearness > 0.8F) {
        morph.vertices.push_back(vertex);
        morph.positions.push_back(0.05F * (nearness - 0.8F) * middle);
      }
    }
    morph.normals = morph.positions;
    character.targets.push_back(std::to_string(target));
    character.meshes[0].targets.push_back(target);
    occlusion.surfaces[0].targets.push_back(std::move(deltas));
  }

  Character character{
      .nodes = {{.mesh = 0, .skin = 0}}, .roots = {0}, .materials = {{.skin = true}}};
  Occlusion occlusion{.surfaces = {{}}};
};

template <typename Work>
double milliseconds_of(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  glFinish();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
      .count();
}

double median_of(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

struct Case {
  Case(std::string title, const MorphingBall& model, bool with_occlusion,
       std::size_t active_targets)
      : name(std::move(title)), character(&model.character), active(active_targets),
        renderer(model.character, with_occlusion ? &model.occlusion : nullptr) {}

  /// The weights differ from frame to frame, as they do in an animation.
  void time_frame() {
    Pose pose = rest_pose(*character);
    for (std::size_t target = 0; target < active; ++target)
      set_weight(*character, target, frames.size() % 2 == 0 ? 0.4F : 0.5F, pose);
    morphs.push_back(milliseconds_of([&] { renderer.set_pose(pose); }));
    frames.push_back(morphs.back() + milliseconds_of([&] { renderer.draw({.eye = {0, 0, 6}}); }));
  }

  /// The median, over the rounds, of this frame's time over the other's.
  [[nodiscard]] double ratio_to(const Case& other) const {
    std::vector<double> ratios(frames.size());
    std::ranges::transform(frames, other.frames, ratios.begin(), std::divides{});
    return median_of(ratios);
  }

  std::string name;
  const Character* character;
  std::size_t active;
  Renderer renderer;
  std::vector<double> morphs;
  std::vector<double> frames;
};

void run_cases(int rounds) {
  const view::HeadlessContext context;
  const MorphingBall fifty(50);
  const MorphingBall five(5);
  std::array cases{Case("5 of 50, no occlusion", fifty, false, 5), Case("5 of 50", fifty, true, 5),
                   Case("5 of 5", five, true, 5), Case("50 of 50", fifty, true, 50)};
  const view::Canvas canvas({1024, 768});
  canvas.clear();
  for (int round = 0; round < rounds; ++round)
    for (Case& each : cases)
      each.time_frame();

  fmt::print("{}\n{:<24}{:>10}{:>10}\n", reinterpret_cast<const char*>(glGetString(GL_RENDERER)),
             "active targets", "morph ms", "frame ms");
  for (const Case& each : cases)
    fmt::print("{:<24}{:>10.2f}{:>10.1f}\n", each.name, median_of(each.morphs),
               median_of(each.frames));
  fmt::print("blended occlusion / none: {:.3f}\n5 of 50 / 5 of 5: {:.3f}\n",
             cases[1].ratio_to(cases[0]), cases[1].ratio_to(cases[2]));
  const Panorama panorama = studio_environment().maps->background;
  fmt::print("convolving a panorama: {:.0f} ms\n",
             milliseconds_of([&] { (void)make_environment(panorama); }));
}

} // namespace
} // namespace gloam

int main(int argc, char** argv) {
  try {
    gloam::run_cases(argc > 1 ? std::max(std::atoi(argv[1]), 3) : 21);
  } catch (const std::exception& failure) {
    std::fprintf(stderr, "%s\n", failure.what());
    return 2;
  }
}
