// Bakes from plain arrays: a floor under a lid that a morph target lifts.
// Usage: bake_arrays [OUT.glb]
#include <gloam/bake.hpp>
#include <gloam/document.hpp>

#include <atomic>
#include <csignal>
#include <cstdio>

namespace {

std::atomic<bool> interrupted = false;

gloam::Character make_floor_and_lid() {
  gloam::Primitive primitive{
      .positions = {{0, 0, 0},
                    {-1, 0, 1},
                    {1, 0, 1},
                    {1, 0, -1},
                    {-1, 0, -1}, // The floor.
                    {-1, 0.25, 1},
                    {1, 0.25, 1},
                    {1, 0.25, -1},
                    {-1, 0.25, -1}},
      .triangles = {{0, 1, 2}, {0, 2, 3}, {0, 3, 4}, {0, 4, 1}, {5, 6, 7}, {5, 7, 8}},
      .morphs = {{.vertices = {5, 6, 7, 8}, .positions = std::vector(4, glm::vec3(0, 0.75, 0))}}};
  primitive.normals = gloam::smooth_normals(primitive.positions, primitive.triangles);
  return {.meshes = {{.primitives = {primitive}, .targets = {0}}},
          .nodes = {{.mesh = 0}},
          .roots = {0},
          .targets = {"lift"}};
}

bool show_progress(double fraction) {
  std::fprintf(stderr, "\r%3.0f%%%s", 100.0 * fraction, fraction < 1.0 ? "" : "\n");
  return !interrupted; // Returning false cancels the bake.
}

} // namespace

int main(int argc, char** argv) try {
  std::signal(SIGINT, [](int) { interrupted = true; });
  const gloam::Character character = make_floor_and_lid();
  const gloam::Occlusion occlusion =
      gloam::bake(character, {.rays = 4096}, {.on_progress = show_progress});

  for (const float lift : {0.0F, 1.0F}) {
    const gloam::Pose pose = gloam::make_pose(character, {.weights = {{"lift", lift}}});
    const float middle = gloam::blend_occlusion(character, occlusion, pose)[0][0];
    std::printf("lift %.0f: the middle of the floor sees %.2f of the sky\n", lift, middle);
  }
  if (argc > 1) {
    gloam::Document document = gloam::make_document(character);
    gloam::store(occlusion, document);
    document.save(argv[1]);
  }
} catch (const gloam::Error& error) {
  std::fprintf(stderr, "\n%s\n", error.what());
  return error.kind() == gloam::ErrorKind::cancelled ? 130 : 2;
}
