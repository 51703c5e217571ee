#include "reference/textbook.hpp"

#include "reference/embree_scene.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace gloam::textbook {
namespace {

class Scene {
public:
  Scene(const Character& character, const Pose& pose, float ray_offset) {
    std::size_t geometry = 0;
    for (const Surface& surface : surfaces_of(character)) {
      const PosedVertices posed = pose_vertices(character, pose, surface);
      scene_.attach(geometry++, posed.positions, primitive_of(character, surface).triangles);
      for (std::size_t vertex = 0; vertex < posed.positions.size(); ++vertex)
        vertices_.push_back({posed.positions[vertex], posed.normals[vertex]});
    }
    scene_.commit();
    ray_offset_ = ray_offset * scene_.diagonal();
  }

  [[nodiscard]] std::span<const Place> vertices() const { return vertices_; }

  [[nodiscard]] bool is_open(const Place& place, glm::vec3 direction) const {
    return !scene_.is_blocked(place.position + ray_offset_ * place.normal, direction);
  }

private:
  EmbreeScene scene_;
  std::vector<Place> vertices_;
  float ray_offset_ = 0.0F;
};

float trace_place(const Scene& scene, const Place& place, const Options& options,
                  std::uint64_t seed, const std::function<float(glm::vec3)>& light) {
  const std::uint32_t side = options.stratified ? std::lround(std::sqrt(options.rays)) : 1;
  const std::uint32_t rays = options.stratified ? side * side : options.rays;
  CosineSampler sampler(place.normal, side, seed);
  double sum = 0.0;
  for (std::uint32_t ray = 0; ray < rays; ++ray)
    if (const glm::vec3 direction = sampler.next(); scene.is_open(place, direction))
      sum += light ? light(direction) : 1.0F;
  return static_cast<float>(sum / rays);
}

std::vector<float> trace_places(const Scene& scene, std::span<const Place> places,
                                const Options& options,
                                const std::function<float(glm::vec3)>& light) {
  std::vector<float> values((places.size() + options.stride - 1) / options.stride);
  std::vector<std::uint64_t> seeds(values.size());
  std::ranges::generate(seeds, std::mt19937_64(options.seed));
  tbb::parallel_for(std::size_t{0}, values.size(), [&](std::size_t index) {
    values[index] =
        trace_place(scene, places[index * options.stride], options, seeds[index], light);
  });
  return values;
}

} // namespace

std::vector<float> trace(const Character& character, const Pose& pose, const Options& options) {
  const Scene scene(character, pose, options.ray_offset);
  return trace_places(scene, scene.vertices(), options, {});
}

std::vector<float> trace(const Character& character, const Pose& pose,
                         std::span<const Place> places, const Options& options,
                         const std::function<float(glm::vec3)>& light) {
  return trace_places(Scene(character, pose, options.ray_offset), places, options, light);
}

std::vector<Pose> passes_of(const Character& character) {
  std::vector<Pose> poses(1 + character.targets.size(), rest_pose(character));
  for (std::size_t target = 0; target < character.targets.size(); ++target)
    set_weight(character, target, 1.0F, poses[1 + target]);
  return poses;
}

Difference difference(std::span<const float> values, std::span<const float> truth) {
  Difference found;
  for (std::size_t index = 0; index < values.size(); ++index) {
    const double error = std::abs(values[index] - truth[index]);
    found.rms += error * error;
    found.largest = std::max(found.largest, error);
  }
  found.rms = std::sqrt(found.rms / values.size());
  return found;
}

std::vector<float> flattened(const std::vector<std::vector<float>>& surfaces, std::size_t stride) {
  std::vector<float> values;
  std::size_t index = 0;
  for (const std::vector<float>& surface : surfaces)
    for (const float value : surface)
      if (index++ % stride == 0)
        values.push_back(value);
  return values;
}

} // namespace gloam::textbook
