// How well the values on the ogre's cage, carried onto the limit surface, fit the occlusion that is
// traced there.

#include <gloam/bake.hpp>
#include <gloam/ogre.hpp>
#include <gloam/refine.hpp>

#include <benchmark/benchmark.h>

#include <cmath>

namespace gloam::test {
namespace {

constexpr int truth_levels = 2;

/// With one target that does nothing yet. Each of his meshes is one surface.
Character blank_ogre() {
  Character cage = make_ogre(OgreMesh::cage);
  cage.clips.clear();
  cage.targets = {"occlusion"};
  for (Mesh& mesh : cage.meshes) {
    mesh.targets = {0};
    mesh.primitives[0].morphs = {{}};
  }
  return cage;
}

/// Occlusion is subdivided as positions are, so it can ride along in the target.
Character carry(Character cage, const Occlusion& occlusion) {
  for (std::size_t index = 0; index < cage.meshes.size(); ++index)
    for (Morph& morph = cage.meshes[index].primitives[0].morphs[0];
         const glm::vec4& value : occlusion.surfaces[index].rest) {
      morph.vertices.push_back(morph.vertices.size());
      morph.positions.emplace_back(value.w, 1.0F, 0.0F); // y keeps the black vertices listed.
    }
  return refine(cage, truth_levels);
}

void fit(benchmark::State& state, bool subdivide) {
  static const Character cage = blank_ogre();
  static const Occlusion truth = bake(refine(cage, truth_levels));
  Occlusion baked;
  for ([[maybe_unused]] auto iteration : state)
    baked = bake(cage, {.subdivide = subdivide});

  const Character drawn = carry(cage, baked);
  double squares = 0.0;
  double count = 0.0;
  for (std::size_t index = 0; index < drawn.meshes.size(); ++index) {
    const auto& values = drawn.meshes[index].primitives[0].morphs[0].positions;
    for (std::size_t vertex = 0; vertex < values.size(); ++vertex, ++count)
      squares += std::pow(values[vertex].x - truth.surfaces[index].rest[vertex].w, 2);
  }
  state.counters["rms"] = std::sqrt(squares / count);
}

BENCHMARK_CAPTURE(fit, cage, false)->Iterations(1)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(fit, limit, true)->Iterations(1)->Unit(benchmark::kMillisecond);

} // namespace
} // namespace gloam::test
