// The one file that names Embree.
#include "rays/tracer.hpp"

#include "hash.hpp"

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif
#include <fmt/format.h>

#include <array>
#include <cmath>
#include <cstdlib>

namespace gloam {
namespace {

constexpr unsigned opaque_geometry = 0;
constexpr unsigned veiled_geometry = 1;
constexpr std::size_t packet_size = 16;

void check_device(RTCDevice device) {
  if (const RTCError error = rtcGetDeviceError(device); error != RTC_ERROR_NONE)
    throw Error(ErrorKind::device,
                error == RTC_ERROR_OUT_OF_MEMORY
                    ? "Embree ran out of memory; use fewer threads or a smaller scene"
                    : fmt::format("Embree failed with error {}", static_cast<int>(error)));
}

/// The fractions of the square roots of primes: multiples of any two fill the unit square evenly.
std::uint32_t veil_multiplier(std::uint32_t veil) {
  static const auto multipliers = [] {
    std::array<std::uint32_t, 16> table{2, 3, 5, 7, 11, 13, 19, 23, 29, 31, 41, 43, 53, 59, 71, 73};
    for (std::uint32_t& entry : table)
      entry = static_cast<std::uint32_t>(std::fmod(std::sqrt(entry), 1.0) * 0x1p32);
    return table;
  }();
  return multipliers[veil % multipliers.size()];
}

/// A veil stops its opacity's share of the rays, and each ray always or never.
void pass_through_veils(const RTCFilterFunctionNArguments* arguments) {
  const World& world = *static_cast<const World*>(arguments->geometryUserPtr);
  const unsigned count = arguments->N;
  for (unsigned lane = 0; lane < count; ++lane) {
    if (arguments->valid[lane] == 0)
      continue;
    const std::uint32_t index = RTCHitN_primID(arguments->hit, count, lane);
    const Veil& veil = world.veils[index];
    glm::vec2 at(RTCHitN_u(arguments->hit, count, lane), RTCHitN_v(arguments->hit, count, lane));
    if (veil.mirrored)
      std::swap(at.x, at.y);
    const std::uint32_t chance = RTCRayN_id(arguments->ray, count, lane) * veil_multiplier(index) +
                                 static_cast<std::uint32_t>(scramble(index));
    if (fraction_of(chance) >= world.opacities[veil.opacity].at(veil.triangle, at))
      arguments->valid[lane] = 0;
  }
}

struct Packet {
  alignas(64) std::array<int, packet_size> valid{};
  RTCRayHit16 data{};

  explicit Packet(std::span<const Ray> rays) {
    for (std::size_t lane = 0; lane < std::min(rays.size(), packet_size); ++lane) {
      const Ray& ray = rays[lane];
      valid[lane] = -1;
      data.ray.org_x[lane] = ray.origin.x;
      data.ray.org_y[lane] = ray.origin.y;
      data.ray.org_z[lane] = ray.origin.z;
      data.ray.dir_x[lane] = ray.direction.x;
      data.ray.dir_y[lane] = ray.direction.y;
      data.ray.dir_z[lane] = ray.direction.z;
      data.ray.tfar[lane] = ray.length;
      data.ray.mask[lane] = ray.mask;
      data.ray.id[lane] = ray.key;
      data.hit.geomID[lane] = RTC_INVALID_GEOMETRY_ID;
    }
  }
};

#if RTC_VERSION_MAJOR >= 4

void intersect_packet(RTCScene scene, Packet& packet) {
  rtcIntersect16(packet.valid.data(), scene, &packet.data);
}

void occlude_all(RTCScene scene, std::span<Ray> rays) {
  for (std::size_t first = 0; first < rays.size(); first += packet_size) {
    Packet packet(rays.subspan(first));
    rtcOccluded16(packet.valid.data(), scene, &packet.data.ray);
    for (std::size_t lane = 0; lane < std::min(rays.size() - first, packet_size); ++lane)
      rays[first + lane].length = packet.data.ray.tfar[lane];
  }
}

#else

void intersect_packet(RTCScene scene, Packet& packet) {
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  rtcIntersect16(packet.valid.data(), scene, &context, &packet.data);
}

void occlude_all(RTCScene scene, std::span<Ray> rays) {
  static_assert(sizeof(Ray) == sizeof(RTCRay) && offsetof(Ray, key) == offsetof(RTCRay, id));
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  rtcOccluded1M(scene, &context, reinterpret_cast<RTCRay*>(rays.data()),
                static_cast<unsigned>(rays.size()), sizeof(Ray));
}

#endif

} // namespace

TracingDevice::TracingDevice(int threads) {
  std::string config = threads > 0 ? fmt::format("threads={},", threads) : "";
  if (const char* more = std::getenv("GLOAM_EMBREE_CONFIG"))
    config += more;
  RTCDevice device = rtcNewDevice(config.c_str());
  check_device(device);
  handle_.reset(device, rtcReleaseDevice);
}

struct Tracer::Scene {
  RTCDevice device;
  std::unique_ptr<RTCSceneTy, decltype(&rtcReleaseScene)> handle;
  std::vector<RTCGeometry> geometries; ///< The scene owns them.

  RTCGeometry attach(unsigned id, std::span<const glm::vec3> positions,
                     std::span<const glm::uvec3> triangles) {
    RTCGeometry geometry = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
    rtcSetGeometryBuildQuality(geometry, RTC_BUILD_QUALITY_REFIT);
    rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3,
                               positions.data(), 0, sizeof(glm::vec3), positions.size());
    rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3,
                               triangles.data(), 0, sizeof(glm::uvec3), triangles.size());
    rtcAttachGeometryByID(handle.get(), geometry, id);
    rtcReleaseGeometry(geometry);
    check_device(device);
    return geometries.emplace_back(geometry);
  }
};

Tracer::Tracer(const TracingDevice& device, const World& world)
    : world_(world), positions_(world.positions) {
  positions_.emplace_back(0.0F); // Embree reads 16 bytes at the last vertex.
  auto* handle = static_cast<RTCDevice>(device.handle_.get());
  scene_ = std::make_unique<Scene>(Scene{handle, {rtcNewScene(handle), rtcReleaseScene}, {}});
  // Robust: no ray slips between two triangles. Dynamic and low: the geometries' trees are
  // refitted.
  rtcSetSceneFlags(scene_->handle.get(), RTC_SCENE_FLAG_ROBUST | RTC_SCENE_FLAG_DYNAMIC);
  rtcSetSceneBuildQuality(scene_->handle.get(), RTC_BUILD_QUALITY_LOW);

  const std::span blockers(world.blockers);
  if (world.opaque_count() > 0)
    scene_->attach(opaque_geometry, positions(), blockers.first(world.opaque_count()));
  if (!world.veils.empty()) {
    RTCGeometry veils =
        scene_->attach(veiled_geometry, positions(), blockers.last(world.veils.size()));
    rtcSetGeometryUserData(veils, const_cast<World*>(&world));
    rtcSetGeometryIntersectFilterFunction(veils, pass_through_veils);
    rtcSetGeometryOccludedFilterFunction(veils, pass_through_veils);
  }
  refit();
}

Tracer::~Tracer() = default;

void Tracer::refit() {
  for (RTCGeometry geometry : scene_->geometries) {
    rtcUpdateGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0);
    rtcCommitGeometry(geometry);
  }
  rtcCommitScene(scene_->handle.get());
  check_device(scene_->device);
}

bool Tracer::hits_ground(const Ray& ray) const {
  const float distance = (*world_.ground_height - ray.origin.y) / ray.direction.y;
  return distance > 0.0F && distance < ray.length;
}

void Tracer::occlude(std::span<Ray> rays) const {
  if (world_.ground_height)
    for (Ray& ray : rays)
      if (hits_ground(ray))
        ray.length = -1.0F; // Embree passes over it.
  if (!rays.empty())
    occlude_all(scene_->handle.get(), rays);
}

std::vector<std::uint32_t> Tracer::find_blockers(std::span<const Ray> rays) const {
  std::vector<std::uint32_t> blockers(rays.size(), no_index);
  for (std::size_t first = 0; first < rays.size(); first += packet_size) {
    Packet packet(rays.subspan(first));
    intersect_packet(scene_->handle.get(), packet);
    const RTCHit16& hit = packet.data.hit;
    for (std::size_t lane = 0; lane < std::min(rays.size() - first, packet_size); ++lane) {
      if (hit.geomID[lane] == opaque_geometry)
        blockers[first + lane] = hit.primID[lane];
      else if (hit.geomID[lane] == veiled_geometry)
        blockers[first + lane] = hit.primID[lane] + world_.opaque_count();
      else if (world_.ground_height && hits_ground(rays[first + lane]))
        blockers[first + lane] = ground_blocker;
    }
  }
  return blockers;
}

} // namespace gloam
