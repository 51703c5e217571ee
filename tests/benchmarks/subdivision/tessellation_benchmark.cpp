// One frame of the ogre's cage as he folds his arms: posing, then tessellation for a view of all of
// him, beside uniform refinement. `error` is in pixels, at the clip's end.

#include "reference/measure.hpp"
#include "reference/uniform.hpp"

#include <gloam/ogre.hpp>

#include <benchmark/benchmark.h>

#include <deque>

namespace gloam::test {
namespace {

constexpr int frames = 60;

const Character& ogre() {
  static const Character cage = make_ogre(OgreMesh::cage);
  return cage;
}

Pose pose_at(int frame) {
  return make_pose(ogre(), {.clip = "fold", .time = 2.0 * frame / frames});
}

TessellationView whole_ogre(float tolerance) {
  return view_from({1.5, 1.5, 4.2}, {0.0, 1.05, 0.0}, tolerance, 1024);
}

class UniformOgre {
public:
  explicit UniformOgre(int level) : surfaces_(surfaces_of(ogre())) {
    for (const Surface& surface : surfaces_)
      refiners_.emplace_back(primitive_of(ogre(), surface), level);
  }

  std::vector<SmoothMesh> operator()(const Pose& pose) const {
    std::vector<SmoothMesh> meshes(surfaces_.size());
    for (std::size_t index = 0; index < meshes.size(); ++index)
      meshes[index] =
          refiners_[index].evaluate(pose_vertices(ogre(), pose, surfaces_[index]).positions);
    return meshes;
  }

private:
  std::vector<Surface> surfaces_;
  std::deque<UniformSurface> refiners_;
};

template <typename Tessellate>
void run(benchmark::State& state, const Tessellate& tessellate) {
  int frame = 0;
  for ([[maybe_unused]] auto iteration : state)
    benchmark::DoNotOptimize(tessellate(pose_at(frame++ % frames)));

  static const auto truth = UniformOgre(4)(pose_at(frames));
  double& error = state.counters["error"].value;
  for (std::size_t index = 0; const SmoothMesh& mesh : tessellate(pose_at(frames))) {
    error = std::max(error, error_in_pixels(mesh, truth[index++], whole_ogre(2.0F)));
    state.counters["triangles"].value += mesh.triangles.size();
    state.counters["shadow_only"].value += mesh.hidden_triangles.size();
  }
}

/// Positions, normals, tangents, UVs and occlusion.
void adaptive(benchmark::State& state, float tolerance, bool shadows) {
  const Tessellator tessellator(ogre());
  std::vector<std::vector<float>> occlusion;
  for (const Surface& surface : surfaces_of(ogre()))
    occlusion.emplace_back(primitive_of(ogre(), surface).positions.size(), 0.5F);
  TessellationView view = whole_ogre(tolerance);
  view.shadows = shadows;
  run(state, [&](const Pose& pose) { return tessellator.tessellate(pose, occlusion, view); });
}

/// Positions and normals only.
void uniform(benchmark::State& state) {
  run(state, UniformOgre(state.range(0)));
}

BENCHMARK_CAPTURE(adaptive, 1.6px, 1.6F, false)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(adaptive, 1.6px_with_shadow, 1.6F, true)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(adaptive, 1px, 1.0F, false)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(adaptive, 0.5px, 0.5F, false)->Unit(benchmark::kMillisecond);
BENCHMARK(uniform)->DenseRange(1, 3)->Unit(benchmark::kMillisecond);

} // namespace
} // namespace gloam::test
