// The only file that uses Embree.
#include "rays/tracer.hpp"

#include "hash.hpp"

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif
#include <fmt/format.h>

#include <array>
#include <bit>
#include <cmath>
#include <cstdlib>

namespace gloam {
namespace {

constexpr unsigned opaque_geometry = 0;
constexpr unsigned alpha_geometry = 1;
static_assert(sizeof(Ray) == sizeof(RTCRay) && offsetof(Ray, key) == offsetof(RTCRay, id));

void check_device(RTCDevice device) {
  if (const RTCError error = rtcGetDeviceError(device); error != RTC_ERROR_NONE)
    throw Error(ErrorKind::device,
                error == RTC_ERROR_OUT_OF_MEMORY
                    ? "Embree ran out of memory; use fewer threads or a smaller scene"
                    : fmt::format("Embree failed with error {}", static_cast<int>(error)));
}

/// The stochastic alpha threshold in [0, 1) of a ray at a layer: the fractional part of key x step.
/// Over a hemisphere's consecutive keys this is a Kronecker sequence, uncorrelated between layers.
/// The first layers step by square roots of primes, which have low discrepancy; the rest, as in
/// hair, use hashed steps.
double alpha_threshold(std::uint32_t key, std::uint32_t layer) {
  static const auto steps = [] {
    std::array<std::uint32_t, 12> table{2, 3, 7, 11, 13, 19, 23, 29, 31, 41, 43, 53};
    for (std::uint32_t& entry : table)
      entry = static_cast<std::uint32_t>(std::fmod(std::sqrt(entry), 1.0) * 0x1p32);
    return table;
  }();
  return fraction_of(key * (layer < steps.size() ? steps[layer] : std::uint32_t(scramble(layer))));
}

/// Stochastic alpha test: an alpha triangle blocks a fraction of the rays equal to its opacity. The
/// outcome is deterministic for each ray.
void alpha_filter(const RTCFilterFunctionNArguments* arguments) {
  const World& world = *static_cast<const World*>(arguments->geometryUserPtr);
  const unsigned count = arguments->N;
  for (unsigned lane = 0; lane < count; ++lane) {
    if (arguments->valid[lane] == 0)
      continue;
    const RTCRay ray = rtcGetRayFromRayN(arguments->ray, count, lane);
    const RTCHit hit = rtcGetHitFromHitN(arguments->hit, count, lane);
    const AlphaTriangle& alpha_triangle = world.alpha_triangles[hit.primID];
    const glm::vec2 at = world.parts[alpha_triangle.part].mirrored ? glm::vec2(hit.v, hit.u)
                                                                   : glm::vec2(hit.u, hit.v);
    // Front and back faces are separate layers: a ray through a glass ball crosses one component
    // twice.
    const bool back_face =
        hit.Ng_x * ray.dir_x + hit.Ng_y * ray.dir_y + hit.Ng_z * ray.dir_z > 0.0F;
    if (alpha_threshold(ray.id, 2 * alpha_triangle.component + (back_face ? 1 : 0)) >=
        world.opacities[alpha_triangle.part]->at(alpha_triangle.triangle, at))
      arguments->valid[lane] = 0;
  }
}

std::uint32_t blocker_index(const World& world, unsigned geometry, unsigned triangle) {
  return geometry == alpha_geometry ? triangle + world.opaque_count() : triangle;
}

/// The state of one query. Embree passes the filter a pointer to the first member.
struct Query {
#if RTC_VERSION_MAJOR >= 4
  RTCRayQueryContext context{};
#else
  RTCIntersectContext context{};
#endif
  const World* world = nullptr;
  std::span<std::uint32_t> blockers{}; ///< Empty unless the blockers are to be recorded.
};

/// An occlusion query costs under half of a closest-hit query but does not report the triangle, so
/// this filter records it. A ray's mask holds its index, above a low bit that keeps the mask
/// nonzero.
void record_blockers(const RTCFilterFunctionNArguments* arguments) {
  const Query& query = *reinterpret_cast<const Query*>(arguments->context);
  const unsigned count = arguments->N;
  for (unsigned lane = 0; lane < count; ++lane)
    if (arguments->valid[lane] != 0)
      query.blockers[RTCRayN_mask(arguments->ray, count, lane) >> 1U] =
          blocker_index(*query.world, RTCHitN_geomID(arguments->hit, count, lane),
                        RTCHitN_primID(arguments->hit, count, lane));
}

#if RTC_VERSION_MAJOR >= 4

constexpr RTCSceneFlags query_filter_flag = RTC_SCENE_FLAG_FILTER_FUNCTION_IN_ARGUMENTS;

void intersect_one(RTCScene scene, RTCRayHit& ray) {
  rtcIntersect1(scene, &ray);
}

void occlude_all(RTCScene scene, std::span<Ray> rays, Query query) {
  rtcInitRayQueryContext(&query.context);
  RTCOccludedArguments arguments;
  rtcInitOccludedArguments(&arguments);
  arguments.context = &query.context;
  if (!query.blockers.empty()) {
    arguments.flags = RTC_RAY_QUERY_FLAG_INVOKE_ARGUMENT_FILTER;
    arguments.filter = record_blockers;
  }
  // A packet is a structure of arrays: one row per field.
  constexpr std::size_t width = 16;
  constexpr std::size_t fields = sizeof(Ray) / sizeof(std::uint32_t);
  for (std::size_t first = 0; first < rays.size(); first += width) {
    const std::size_t count = std::min(rays.size() - first, width);
    alignas(64) std::array<int, width> valid{};
    std::array<std::array<std::uint32_t, width>, fields> rows{};
    for (std::size_t lane = 0; lane < count; ++lane) {
      valid[lane] = rays[first + lane].blocked() ? 0 : -1;
      const auto ray = std::bit_cast<std::array<std::uint32_t, fields>>(rays[first + lane]);
      for (std::size_t field = 0; field < fields; ++field)
        rows[field][lane] = ray[field];
    }
    auto packet = std::bit_cast<RTCRay16>(rows);
    rtcOccluded16(valid.data(), scene, &packet, &arguments);
    for (std::size_t lane = 0; lane < count; ++lane)
      rays[first + lane].length = packet.tfar[lane];
  }
}

#else

constexpr RTCSceneFlags query_filter_flag = RTC_SCENE_FLAG_CONTEXT_FILTER_FUNCTION;

void intersect_one(RTCScene scene, RTCRayHit& ray) {
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  rtcIntersect1(scene, &context, &ray);
}

void occlude_all(RTCScene scene, std::span<Ray> rays, Query query) {
  rtcInitIntersectContext(&query.context);
  if (!query.blockers.empty())
    query.context.filter = record_blockers;
  if (!rays.empty())
    rtcOccluded1M(scene, &query.context, reinterpret_cast<RTCRay*>(rays.data()),
                  static_cast<unsigned>(rays.size()), sizeof(Ray));
}

#endif

} // namespace

TracingDevice::TracingDevice() {
  // No "threads=" here: Embree makes it a tbb::global_control, which limits the whole process.
  RTCDevice device = rtcNewDevice(std::getenv("GLOAM_EMBREE_CONFIG"));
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
  // ROBUST makes traversal watertight. DYNAMIC with low build quality gives each geometry its own
  // BVH, which can be refitted.
  rtcSetSceneFlags(scene_->handle.get(),
                   RTC_SCENE_FLAG_ROBUST | RTC_SCENE_FLAG_DYNAMIC | query_filter_flag);
  rtcSetSceneBuildQuality(scene_->handle.get(), RTC_BUILD_QUALITY_LOW);

  const std::span blockers(world.blockers);
  if (world.opaque_count() > 0)
    scene_->attach(opaque_geometry, positions(), blockers.first(world.opaque_count()));
  if (!world.alpha_triangles.empty()) {
    RTCGeometry alpha_triangles =
        scene_->attach(alpha_geometry, positions(), blockers.last(world.alpha_triangles.size()));
    rtcSetGeometryUserData(alpha_triangles, const_cast<World*>(&world));
    rtcSetGeometryIntersectFilterFunction(alpha_triangles, alpha_filter);
    rtcSetGeometryOccludedFilterFunction(alpha_triangles, alpha_filter);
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

void Tracer::block_by_ground(std::span<Ray> rays) const {
  if (world_.ground_height)
    for (Ray& ray : rays)
      if (hits_ground(ray))
        ray.length = -1.0F; // Embree skips a ray with a negative tfar.
}

void Tracer::occlude(std::span<Ray> rays) const {
  block_by_ground(rays);
  occlude_all(scene_->handle.get(), rays, {});
}

std::vector<std::uint32_t> Tracer::find_blockers(std::span<Ray> rays) const {
  block_by_ground(rays);
  std::vector<std::uint32_t> blockers(rays.size());
  for (std::uint32_t index = 0; index < rays.size(); ++index) {
    blockers[index] = rays[index].blocked() ? ground_blocker : no_index;
    rays[index].mask = index << 1U | 1U;
  }
  occlude_all(scene_->handle.get(), rays, {.world = &world_, .blockers = blockers});
  return blockers;
}

std::uint32_t Tracer::nearest_blocker(const Ray& ray) const {
  RTCRayHit found{std::bit_cast<RTCRay>(ray), {}};
  found.hit.geomID = RTC_INVALID_GEOMETRY_ID;
  intersect_one(scene_->handle.get(), found);
  if (found.hit.geomID != RTC_INVALID_GEOMETRY_ID)
    return blocker_index(world_, found.hit.geomID, found.hit.primID);
  return world_.ground_height && hits_ground(ray) ? ground_blocker : no_index;
}

} // namespace gloam
