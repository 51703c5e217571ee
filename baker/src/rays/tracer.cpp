// The only file that uses Embree.
#include "rays/tracer.hpp"

#include "hash.hpp"
#include "rays/quads.hpp"

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif
#include <fmt/format.h>

#include <algorithm>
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

} // namespace

/// A world's blockers as Embree has them.
struct BlockerGeometries {
  const World& world;
  bool paired = true;
  /// The opaque ones, and the alpha triangles. Each index is the geometry's ID.
  std::array<Quads, 2> quads{
      Quads(std::span(world.blockers).first(world.opaque_count()), world.positions, paired),
      Quads(std::span(world.blockers).subspan(world.opaque_count()), world.positions, paired)};

  [[nodiscard]] std::uint32_t blocker_of(const RTCHit& hit) const {
    return quads[hit.geomID].triangle_at(hit.primID, {hit.u, hit.v}) +
           (hit.geomID == alpha_geometry ? world.opaque_count() : 0);
  }
};

namespace {

/// Stochastic alpha test: an alpha triangle blocks a fraction of the rays equal to its opacity. The
/// outcome is deterministic for each ray.
void alpha_filter(const RTCFilterFunctionNArguments* arguments) {
  const auto& [world, paired, quads] =
      *static_cast<const BlockerGeometries*>(arguments->geometryUserPtr);
  const unsigned count = arguments->N;
  for (unsigned lane = 0; lane < count; ++lane) {
    if (arguments->valid[lane] == 0)
      continue;
    const RTCRay ray = rtcGetRayFromRayN(arguments->ray, count, lane);
    const RTCHit hit = rtcGetHitFromHitN(arguments->hit, count, lane);
    const auto [triangle, uv] = quads[alpha_geometry].hit_at(hit.primID, {hit.u, hit.v});
    const AlphaTriangle& alpha_triangle = world.alpha_triangles[triangle];
    const glm::vec2 at = world.parts[alpha_triangle.part].mirrored ? glm::vec2(uv.y, uv.x) : uv;
    // Front and back faces are separate layers: a ray through a glass ball crosses one component
    // twice.
    const bool back_face =
        hit.Ng_x * ray.dir_x + hit.Ng_y * ray.dir_y + hit.Ng_z * ray.dir_z > 0.0F;
    if (alpha_threshold(ray.id, 2 * alpha_triangle.component + (back_face ? 1 : 0)) >=
        world.opacities[alpha_triangle.part]->at(alpha_triangle.triangle, at))
      arguments->valid[lane] = 0;
  }
}

/// The state of one query. Embree passes the filter a pointer to the first member.
struct Query {
#if RTC_VERSION_MAJOR >= 4
  RTCRayQueryContext context{};
#else
  RTCIntersectContext context{};
#endif
  const BlockerGeometries* geometries = nullptr;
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
          query.geometries->blocker_of(rtcGetHitFromHitN(arguments->hit, count, lane));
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
  for (auto next = rays.begin(); next != rays.end();) {
    std::array<Ray*, width> members{};
    alignas(64) std::array<int, width> valid{};
    std::array<std::array<std::uint32_t, width>, fields> rows{};
    std::size_t count = 0;
    for (; next != rays.end() && count < width; ++next) {
      if (next->blocked())
        continue;
      const auto ray = std::bit_cast<std::array<std::uint32_t, fields>>(*next);
      for (std::size_t field = 0; field < fields; ++field)
        rows[field][count] = ray[field];
      valid[count] = -1;
      members[count++] = &*next;
    }
    auto packet = std::bit_cast<RTCRay16>(rows);
    rtcOccluded16(valid.data(), scene, &packet, &arguments);
    for (std::size_t lane = 0; lane < count; ++lane)
      members[lane]->length = packet.tfar[lane];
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

using SceneHandle = std::unique_ptr<RTCSceneTy, decltype(&rtcReleaseScene)>;

/// DYNAMIC with low build quality gives each geometry its own BVH, which can be refitted.
SceneHandle make_scene(RTCDevice device, Traversal traversal) {
  SceneHandle scene(rtcNewScene(device), rtcReleaseScene);
  const RTCSceneFlags robust =
      traversal == Traversal::watertight ? RTC_SCENE_FLAG_ROBUST : RTC_SCENE_FLAG_NONE;
  rtcSetSceneFlags(scene.get(), robust | RTC_SCENE_FLAG_DYNAMIC | query_filter_flag);
  rtcSetSceneBuildQuality(scene.get(), RTC_BUILD_QUALITY_LOW);
  return scene;
}

/// The scene owns the geometry. Embree reads 4 bytes past the last position. Unless the quads are
/// `paired`, each is one triangle, and Embree gets it as such.
RTCGeometry attach_quads(RTCDevice device, RTCScene scene, unsigned id,
                         std::span<const glm::vec3> positions, std::span<const glm::uvec4> quads,
                         bool paired = true) {
  RTCGeometry geometry =
      rtcNewGeometry(device, paired ? RTC_GEOMETRY_TYPE_QUAD : RTC_GEOMETRY_TYPE_TRIANGLE);
  rtcSetGeometryBuildQuality(geometry, RTC_BUILD_QUALITY_REFIT);
  rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3,
                             positions.data(), 0, sizeof(glm::vec3), positions.size());
  rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0,
                             paired ? RTC_FORMAT_UINT4 : RTC_FORMAT_UINT3, quads.data(), 0,
                             sizeof(glm::uvec4), quads.size());
  rtcAttachGeometryByID(scene, geometry, id);
  rtcReleaseGeometry(geometry);
  check_device(device);
  return geometry;
}

void commit_moved(RTCScene scene, std::span<const RTCGeometry> geometries) {
  for (RTCGeometry geometry : geometries) {
    rtcUpdateGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0);
    rtcCommitGeometry(geometry);
  }
  rtcCommitScene(scene);
}

/// Embree's QuadMv::update copies a quad's fourth corner from the object that it is constructing.
/// Some compilers drop a part of that, and a refit then leaves corners behind. This tries a stack
/// of quads, close enough to fill the leaves.
bool refits_quads(RTCDevice device, Traversal traversal) {
  constexpr std::uint32_t layers = 23;
  constexpr float spacing = 0.001F;
  std::vector<glm::vec3> positions;
  std::vector<glm::uvec4> quads;
  for (std::uint32_t layer = 0; layer < layers; ++layer) {
    const float z = spacing * layer;
    positions.insert(positions.end(), {{0, 0, z}, {1, 0, z}, {1, 1, z}, {0, 1, z}});
    quads.push_back(glm::uvec4(0, 1, 2, 3) + 4 * layer);
  }
  positions.emplace_back(0.0F);
  const SceneHandle scene = make_scene(device, traversal);
  const std::array geometry{
      attach_quads(device, scene.get(), 0, std::span(positions).first(4 * layers), quads)};
  commit_moved(scene.get(), geometry);
  for (const glm::uvec4& quad : quads)
    positions[quad.w] += glm::vec3(-4, 1, spacing / 2);
  commit_moved(scene.get(), geometry);
  // This ray meets a layer only if its corner has moved on all three axes.
  std::vector<Ray> rays;
  rays.reserve(layers);
  for (std::uint32_t layer = 0; layer < layers; ++layer)
    rays.push_back({.origin = {-3, 1.55F, spacing * (layer + 0.2F)},
                    .direction = {0, 0, 1},
                    .length = 0.4F * spacing});
  occlude_all(scene.get(), rays, {});
  return std::ranges::all_of(rays, &Ray::blocked);
}

} // namespace

TracingDevice::TracingDevice(const World& world, Traversal traversal) : traversal_(traversal) {
  // No "threads=" here: Embree makes it a tbb::global_control, which limits the whole process.
  // A build of Embree with threads of its own would pin them to cores.
  const char* more = std::getenv("GLOAM_EMBREE_CONFIG");
  RTCDevice device =
      rtcNewDevice(fmt::format("set_affinity=0,{}", more != nullptr ? more : "").c_str());
  check_device(device);
  handle_.reset(device, rtcReleaseDevice);
  geometries_ = std::make_shared<BlockerGeometries>(
      BlockerGeometries{world, refits_quads(device, traversal)});
}

struct Tracer::Scene {
  RTCDevice device;
  SceneHandle handle;
  BlockerGeometries& geometries;
  std::vector<RTCGeometry> attached{};
};

Tracer::Tracer(const TracingDevice& device)
    : world_(device.geometries_->world), positions_(world_.positions) {
  positions_.emplace_back(0.0F); // Embree reads 16 bytes at the last vertex.
  auto* handle = static_cast<RTCDevice>(device.handle_.get());
  scene_ = std::make_unique<Scene>(
      Scene{handle, make_scene(handle, device.traversal_), *device.geometries_});
  for (const unsigned id : {opaque_geometry, alpha_geometry}) {
    const std::span<const glm::uvec4> quads = scene_->geometries.quads[id].corners();
    if (quads.empty())
      continue;
    RTCGeometry geometry = attach_quads(handle, scene_->handle.get(), id, positions(), quads,
                                        scene_->geometries.paired);
    scene_->attached.push_back(geometry);
    if (id == alpha_geometry) {
      rtcSetGeometryUserData(geometry, &scene_->geometries);
      rtcSetGeometryIntersectFilterFunction(geometry, alpha_filter);
      rtcSetGeometryOccludedFilterFunction(geometry, alpha_filter);
    }
  }
  refit();
}

Tracer::~Tracer() = default;

void Tracer::refit() {
  // Embree's builder asserts that boxes have a size, so a quad that has shrunk to a point becomes a
  // short line while Embree copies it. It has no area either way.
  std::vector<std::pair<std::uint32_t, float>> stretched;
  for (const Quads& quads : scene_->geometries.quads) {
    for (const glm::uvec4& quad : quads.corners()) {
      glm::vec3& corner = positions_[quad.x];
      if (corner != positions_[quad.y] || corner != positions_[quad.z] ||
          corner != positions_[quad.w])
        continue;
      stretched.emplace_back(quad.x, corner.x);
      corner.x += static_cast<float>(stretched.size() % 7 + 1) * 0x1p-22F *
                  std::max(std::abs(corner.x), 1.0F);
    }
  }
  commit_moved(scene_->handle.get(), scene_->attached);
  for (; !stretched.empty(); stretched.pop_back())
    positions_[stretched.back().first].x = stretched.back().second;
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
  occlude_all(scene_->handle.get(), rays,
              {.geometries = &scene_->geometries, .blockers = blockers});
  return blockers;
}

std::uint32_t Tracer::nearest_blocker(const Ray& ray) const {
  RTCRayHit found{std::bit_cast<RTCRay>(ray), {}};
  found.hit.geomID = RTC_INVALID_GEOMETRY_ID;
  intersect_one(scene_->handle.get(), found);
  if (found.hit.geomID != RTC_INVALID_GEOMETRY_ID)
    return scene_->geometries.blocker_of(found.hit);
  return world_.ground_height && hits_ground(ray) ? ground_blocker : no_index;
}

} // namespace gloam
