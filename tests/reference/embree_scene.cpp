#include "reference/embree_scene.hpp"

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace gloam::textbook {
namespace {

RTCDevice shared_device() {
  static const std::unique_ptr<RTCDeviceTy, decltype(&rtcReleaseDevice)> device(
      rtcNewDevice(nullptr), rtcReleaseDevice);
  return device.get();
}

RTCRay make_ray(glm::vec3 origin, glm::vec3 direction, float start) {
  return {origin.x,    origin.y,    origin.z,
          start,       direction.x, direction.y,
          direction.z, 0.0F,        std::numeric_limits<float>::infinity(),
          UINT32_MAX,  0,           0};
}

} // namespace

EmbreeScene::EmbreeScene() : scene_(rtcNewScene(shared_device()), rtcReleaseScene) {}

void EmbreeScene::attach(std::size_t geometry, std::span<const glm::dvec3> positions,
                         std::span<const glm::uvec3> triangles) {
  RTCGeometry mesh = rtcNewGeometry(shared_device(), RTC_GEOMETRY_TYPE_TRIANGLE);
  std::ranges::transform(
      positions,
      static_cast<glm::vec3*>(rtcSetNewGeometryBuffer(
          mesh, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, sizeof(glm::vec3), positions.size())),
      [](const glm::dvec3& position) { return glm::vec3(position); });
  rtcSetSharedGeometryBuffer(mesh, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, triangles.data(), 0,
                             sizeof(glm::uvec3), triangles.size());
  rtcCommitGeometry(mesh);
  rtcAttachGeometryByID(scene_.get(), mesh, static_cast<unsigned>(geometry));
  rtcReleaseGeometry(mesh);
}

void EmbreeScene::commit() {
  rtcCommitScene(scene_.get());
}

float EmbreeScene::diagonal() const {
  RTCBounds box;
  rtcGetSceneBounds(scene_.get(), &box);
  if (box.lower_x > box.upper_x)
    return 0.0F;
  return std::hypot(box.upper_x - box.lower_x, box.upper_y - box.lower_y,
                    box.upper_z - box.lower_z);
}

bool EmbreeScene::is_blocked(glm::vec3 origin, glm::vec3 direction) const {
  RTCRay ray = make_ray(origin, direction, 0.0F);
#if RTC_VERSION_MAJOR >= 4
  rtcOccluded1(scene_.get(), &ray);
#else
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  rtcOccluded1(scene_.get(), &context, &ray);
#endif
  return ray.tfar < 0.0F;
}

std::optional<Hit> EmbreeScene::nearest_hit(glm::vec3 origin, glm::vec3 direction,
                                            float start) const {
  RTCRayHit found{make_ray(origin, direction, start), {}};
  found.hit.geomID = RTC_INVALID_GEOMETRY_ID;
#if RTC_VERSION_MAJOR >= 4
  rtcIntersect1(scene_.get(), &found);
#else
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  rtcIntersect1(scene_.get(), &context, &found);
#endif
  const RTCHit& hit = found.hit;
  if (hit.geomID == RTC_INVALID_GEOMETRY_ID)
    return std::nullopt;
  return Hit{hit.geomID,
             hit.primID,
             {1.0F - hit.u - hit.v, hit.u, hit.v},
             glm::normalize(glm::vec3(hit.Ng_x, hit.Ng_y, hit.Ng_z)),
             found.ray.tfar};
}

CosineSampler::CosineSampler(glm::vec3 normal, std::uint32_t side, std::uint64_t seed)
    : normal_(normal),
      x_(glm::normalize(
          glm::cross(std::abs(normal.x) < 0.5F ? glm::vec3(1, 0, 0) : glm::vec3(0, 1, 0), normal))),
      y_(glm::cross(normal, x_)), side_(side), state_(seed) {}

/// Knuth's 64-bit congruential generator: cheap, so that the time is the tracer's.
float CosineSampler::random() {
  state_ = state_ * 6364136223846793005U + 1442695040888963407U;
  return static_cast<float>(state_ >> 40U) * 0x1p-24F;
}

glm::vec3 CosineSampler::next() {
  const std::uint32_t ring = drawn_ / side_ % side_;
  const float area = (ring + random()) / side_;
  const float angle = 2 * std::numbers::pi_v<float> * (drawn_++ % side_ + random()) / side_;
  return std::sqrt(area) * (x_ * std::cos(angle) + y_ * std::sin(angle)) +
         std::sqrt(1 - area) * normal_;
}

} // namespace gloam::textbook
