// The generated vertex shader's outputs, captured by transform feedback, against the CPU's posing.
#include "picture.hpp"

#include <internal/moments.hpp>
#include <offscreen.hpp>
#include <render/gpu_surface.hpp>

#include <gloam/document.hpp>

#include <algorithm>
#include <numeric>
#include <random>

namespace gloam::test {
namespace {

struct CapturedVertex {
  glm::vec3 scene_position;
  glm::vec3 normal;
  glm::vec4 tangent;
  float occlusion;
  glm::vec3 bent_normal;
  glm::mat3 sky_spread;
};

/// One for each corner of each triangle.
std::vector<CapturedVertex> capture_vertices(render::GpuSurface& surface, std::size_t corners,
                                             glm::dvec3 origin) {
  render::Glsl fragment;
  fragment.append("in vec3 scene_position, normal, bent_normal; in mat3 sky_spread; in vec4 "
                  "tangent; in float occlusion; void main() {}",
                  "catch.frag");
  const std::array names{"scene_position", "normal",      "tangent",
                         "occlusion",      "bent_normal", "sky_spread"};
  const render::ShaderProgram program(render::generate_vertex_shader(surface.setup(), fragment),
                                      fragment, names);
  std::vector<CapturedVertex> captured(corners);
  const auto bytes = static_cast<GLsizeiptr>(corners * sizeof(CapturedVertex));
  const gl::Buffer buffer;
  glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
  glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, bytes, nullptr, GL_STREAM_READ);
  const view::Canvas canvas({1, 1});
  canvas.clear();
  program.set("gloam_occlusion_weights", glm::vec3(1.0F));
  program.set("look_directional", 1.0F);
  glBeginTransformFeedback(GL_TRIANGLES);
  surface.draw(program, {.origin = origin});
  glEndTransformFeedback();
  glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, bytes, captured.data());
  gl::check("catching vertices");
  return captured;
}

/// The moments, blended, rotated with the skin and divided by the occlusion. Nothing for a vertex
/// that has none, or whose blended occlusion is too small to divide by.
std::vector<std::optional<Moments>> expected_moments(const Character& character,
                                                     const SurfaceOcclusion& values,
                                                     const Pose& pose, const Surface& surface) {
  std::vector<std::optional<Moments>> moments(values.rest.size());
  if (values.directional.harmonics.empty())
    return moments;
  std::ranges::transform(values.directional.harmonics, moments.begin(), moments_of);
  for (const OcclusionDeltas& target : values.targets)
    for (std::size_t entry = 0; entry < target.vertices.size(); ++entry)
      moments[target.vertices[entry]] =
          *moments[target.vertices[entry]] +
          moments_of(target.directional.harmonics[entry]) * pose.weights[target.target];
  std::vector<std::uint32_t> all(moments.size());
  std::iota(all.begin(), all.end(), 0U);
  const auto rotations = vertex_rotations(character, pose, surface, all);
  for (const std::uint32_t vertex : all) {
    const Moments sum = *moments[vertex];
    moments[vertex] = sum.turned(rotations[vertex]) * (1.0F / sum.open);
    if (sum.open < std::max(0.02F, glm::length(sum.first)))
      moments[vertex].reset();
  }
  return moments;
}

bool moments_agree(const CapturedVertex& gpu, const std::optional<Moments>& sky) {
  const glm::vec3 probe(0.3F, -0.5F, 0.8F);
  return !sky || (glm::distance(gpu.bent_normal, sky->first) < 1e-3F &&
                  glm::distance(gpu.sky_spread * probe, sky->second * probe) < 1e-3F);
}

void expect_agreement(const Character& character, const Occlusion& occlusion, const Pose& pose) {
  require_context();
  const render::ShaderProgram morph(render::Glsl::embedded("gloam/morph.vert"),
                                    render::Glsl::embedded("gloam/morph.frag"));
  const auto surfaces = surfaces_of(character);
  const auto blended = blend_occlusion(character, occlusion, pose);
  for (std::size_t index = 0; index < surfaces.size(); ++index) {
    render::GpuSurface surface(character, surfaces[index], &occlusion.surfaces[index], {});
    surface.set_transforms(pose);
    surface.morph(pose, morph);
    const auto& triangles = primitive_of(character, surfaces[index]).triangles;
    const glm::dvec3 origin = surface.bounds().centre();
    const auto captured = capture_vertices(surface, 3 * triangles.size(), origin);
    const PosedVertices expected = pose_vertices(character, pose, surfaces[index]);
    const auto moments =
        expected_moments(character, occlusion.surfaces[index], pose, surfaces[index]);
    std::size_t wrong = 0;
    for (std::size_t corner = 0; corner < captured.size(); ++corner) {
      const CapturedVertex& gpu = captured[corner];
      const std::uint32_t vertex = triangles[corner / 3][static_cast<int>(corner % 3)];
      const bool right =
          glm::distance(origin + glm::dvec3(gpu.scene_position), expected.positions[vertex]) <
              2e-5 * render::radius_of(surface.bounds()) &&
          glm::distance(gpu.normal, expected.normals[vertex]) < 1e-3F &&
          std::abs(glm::dot(gpu.normal, glm::vec3(gpu.tangent))) < 1e-3F &&
          std::abs(gpu.occlusion - blended[index][vertex]) < 1e-5F &&
          moments_agree(gpu, moments[vertex]);
      wrong += right ? 0 : 1;
    }
    EXPECT_EQ(wrong, 0U) << "of " << captured.size() << " corners of surface " << index;
  }
}

/// A ball with random targets, all active, and a random skin of six influences a vertex.
class Tangle {
public:
  Tangle(std::size_t targets, std::size_t joints) {
    for (std::size_t target = 0; target < targets; ++target)
      add_target();
    if (joints > 0)
      add_skin(joints);
  }

  /// Each value gets a hemisphere of its own, pointing anywhere.
  void add_harmonics() {
    const auto any_sky = [&](float open) {
      return harmonics_of(open_sky(glm::normalize(vector())) * open);
    };
    SurfaceOcclusion& values = occlusion.surfaces[0];
    for (const glm::vec4& rest : values.rest)
      values.directional.harmonics.push_back(any_sky(rest.w));
    for (OcclusionDeltas& target : values.targets)
      for (const glm::vec4& delta : target.deltas)
        target.directional.harmonics.push_back(any_sky(delta.w));
  }

  Character character = character_of({ball()});
  Occlusion occlusion = occlusion_by(character, [](glm::vec3 at) { return 0.5F + 0.5F * at.y; });

private:
  float number() { return std::uniform_real_distribution(-1.0F, 1.0F)(random_); }
  glm::vec3 vector() { return {number(), number(), number()}; }

  void add_target() {
    Mesh& mesh = character.meshes[0];
    Morph& morph = mesh.primitives[0].morphs.emplace_back();
    OcclusionDeltas deltas{.target = character.targets.size()};
    for (std::uint32_t vertex = random_() % 600; vertex < 625; vertex += 1 + random_() % 40) {
      deltas.vertices.push_back(vertex);
      deltas.deltas.emplace_back(0.0F, 0.0F, 0.0F, 0.3F * number());
      if (number() < 0.0F)
        continue; // Shaded by the target, but not moved.
      morph.vertices.push_back(vertex);
      morph.positions.push_back(0.1F * vector());
      if (deltas.target % 2 == 0)
        morph.normals.push_back(0.1F * vector());
    }
    mesh.targets.push_back(deltas.target);
    mesh.weights.push_back(1.5F * number());
    character.targets.push_back(std::to_string(deltas.target));
    occlusion.surfaces[0].targets.push_back(deltas);
  }

  void add_skin(std::size_t joints) {
    Skin& skin = character.skins.emplace_back();
    character.nodes[0].skin = 0;
    for (std::size_t joint = 1; joint <= joints; ++joint) {
      character.nodes.push_back({.translation = vector(),
                                 .rotation = glm::normalize(glm::dquat(2.0, glm::dvec3(vector()))),
                                 .scale = 1.0F + 0.6F * vector()});
      character.nodes[0].children.push_back(joint);
      skin.joints.push_back(joint);
      skin.inverse_binds.emplace_back(1.0F);
    }
    Primitive& primitive = character.meshes[0].primitives[0];
    primitive.influences_per_vertex = 6;
    for (std::size_t vertex = 0; vertex < primitive.positions.size(); ++vertex)
      for (const float weight : {0.3F, 0.25F, 0.2F, 0.1F, 0.1F, 0.05F})
        primitive.influences.push_back({static_cast<std::uint32_t>(random_() % joints), weight});
  }

  std::mt19937 random_{7};
};

TEST(Posing, TwoHundredActiveTargetsAndAThousandJoints) {
  const Tangle tangle(200, 1000);
  expect_agreement(tangle.character, tangle.occlusion, make_pose(tangle.character));
}

TEST(Posing, MirroredSquashedTinyHugeAndFarAway) {
  for (const std::size_t joints : {0, 4}) {
    for (const double scale : {1e-4, 1e5}) {
      Tangle tangle(3, joints);
      tangle.character.nodes[0].scale = scale * glm::dvec3(-1.0, 0.2, 3.0);
      tangle.character.nodes[0].translation = scale * glm::dvec3(5e4, -2e4, 1e3);
      expect_agreement(tangle.character, tangle.occlusion, make_pose(tangle.character));
    }
  }
}

TEST(Posing, HarmonicsBlendAndTurnWithTheSkin) {
  for (const auto& [targets, joints] : {std::pair(20, 10), {0, 0}}) {
    Tangle tangle(targets, joints);
    tangle.add_harmonics();
    tangle.character.nodes[0].scale = {-1.0, 0.5, 2.0};
    expect_agreement(tangle.character, tangle.occlusion, make_pose(tangle.character));
  }
}

TEST(Posing, ATargetShadesAMeshThatLacksIt) {
  MorphingSquare square_scene;
  square_scene.occlusion.surfaces[1].targets = {{.vertices = {2}, .deltas = {{0, 0, 0, -0.7F}}}};
  expect_agreement(square_scene.character, square_scene.occlusion,
                   make_pose(square_scene.character, {.clip = "fade", .time = 0.4}));
}

TEST(Posing, RealCharactersInTheirClips) {
  GLOAM_REQUIRE_ASSETS();
  for (const auto& [file, clip] :
       {std::pair{"human.glb", "talk"}, {"robot/RobotExpressive.glb", "Dance"}}) {
    const Document document = read_gltf(assets() / file);
    const Character& character = document.character();
    expect_agreement(character, occlusion_by(character, [](glm::vec3) { return 0.5F; }),
                     make_pose(character, {.clip = clip, .time = 0.6}));
  }
}

} // namespace
} // namespace gloam::test
