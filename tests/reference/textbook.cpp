#include "reference/textbook.hpp"

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif
#include <glm/geometric.hpp>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <numbers>
#include <random>

namespace gloam::textbook {
namespace {

class Scene {
public:
  Scene(const Character& character, const Pose& pose, float ray_offset) {
    static const std::unique_ptr<RTCDeviceTy, decltype(&rtcReleaseDevice)> device(
        rtcNewDevice(nullptr), rtcReleaseDevice);
    scene_.reset(rtcNewScene(device.get()));
    for (const Surface& surface : surfaces_of(character))
      attach(device.get(), pose_vertices(character, pose, surface),
             primitive_of(character, surface).triangles);
    rtcCommitScene(scene_.get());
    RTCBounds box;
    rtcGetSceneBounds(scene_.get(), &box);
    ray_offset_ = ray_offset * std::hypot(box.upper_x - box.lower_x, box.upper_y - box.lower_y,
                                          box.upper_z - box.lower_z);
  }

  [[nodiscard]] std::span<const Place> vertices() const { return vertices_; }

  [[nodiscard]] bool is_open(const Place& place, glm::vec3 direction) const {
    const glm::vec3 origin = place.position + ray_offset_ * place.normal;
    RTCRay ray{origin.x,    origin.y,    origin.z,
               0.0F,        direction.x, direction.y,
               direction.z, 0.0F,        std::numeric_limits<float>::infinity(),
               UINT32_MAX,  0,           0};
#if RTC_VERSION_MAJOR >= 4
    rtcOccluded1(scene_.get(), &ray);
#else
    RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    rtcOccluded1(scene_.get(), &context, &ray);
#endif
    return ray.tfar >= 0.0F;
  }

private:
  void attach(RTCDevice device, const PosedVertices& posed,
              const std::vector<glm::uvec3>& triangles) {
    RTCGeometry geometry = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
    std::ranges::transform(posed.positions,
                           static_cast<glm::vec3*>(rtcSetNewGeometryBuffer(
                               geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3,
                               sizeof(glm::vec3), posed.positions.size())),
                           [](const glm::dvec3& position) { return glm::vec3(position); });
    rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3,
                               triangles.data(), 0, sizeof(glm::uvec3), triangles.size());
    rtcCommitGeometry(geometry);
    rtcAttachGeometry(scene_.get(), geometry);
    rtcReleaseGeometry(geometry);
    for (std::size_t vertex = 0; vertex < posed.positions.size(); ++vertex)
      vertices_.push_back({posed.positions[vertex], posed.normals[vertex]});
  }

  std::unique_ptr<RTCSceneTy, decltype(&rtcReleaseScene)> scene_{nullptr, rtcReleaseScene};
  std::vector<Place> vertices_;
  float ray_offset_ = 0.0F;
};

float trace_place(const Scene& scene, const Place& place, const Options& options,
                  std::uint64_t state, const std::function<float(glm::vec3)>& light) {
  // Knuth's 64-bit congruential generator: cheap, so that the time is the tracer's.
  const auto random = [&] {
    state = state * 6364136223846793005U + 1442695040888963407U;
    return static_cast<float>(state >> 40U) * 0x1p-24F;
  };
  const glm::vec3 other = std::abs(place.normal.x) < 0.5F ? glm::vec3(1, 0, 0) : glm::vec3(0, 1, 0);
  const glm::vec3 x = glm::normalize(glm::cross(other, place.normal));
  const glm::vec3 y = glm::cross(place.normal, x);
  const std::uint32_t side = options.stratified ? std::lround(std::sqrt(options.rays)) : 1;
  const std::uint32_t rays = options.stratified ? side * side : options.rays;
  double sum = 0.0;
  for (std::uint32_t ray = 0; ray < rays; ++ray) {
    const std::uint32_t ring = ray / side % side;
    const float area = (ring + random()) / side;
    const float angle = 2 * std::numbers::pi_v<float> * (ray % side + random()) / side;
    const glm::vec3 direction = std::sqrt(area) * (x * std::cos(angle) + y * std::sin(angle)) +
                                std::sqrt(1 - area) * place.normal;
    if (scene.is_open(place, direction))
      sum += light ? light(direction) : 1.0F;
  }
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
