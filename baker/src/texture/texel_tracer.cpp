#include "texture/texel_tracer.hpp"

#include "parallel.hpp"
#include "poses/expression_sampler.hpp"
#include "poses/skeleton_sampler.hpp"
#include "samples/point_tracer.hpp"
#include "scene/texture.hpp"

#include <baker/motion.hpp>
#include <internal/blend.hpp>

#include <numbers>

namespace gloam {
namespace {

constexpr std::size_t texture_poses = 48;
// What the opening pose counts for. In the detail it is more, since a fine shadow that moves
// would only average to a blur, and that pose is the one that people look at most closely.
constexpr float opening_mean_share = 0.2F;
constexpr float opening_detail_share = 0.75F;
/// A point that seems hidden gets this many times fewer rays.
constexpr std::uint32_t hidden_divisor = 8;
constexpr std::uint32_t openness_rays = 6;
constexpr double openness_points = 2000; ///< Spread by area, beside one on each triangle.
constexpr float least_openness = 0.002F;
constexpr std::uint32_t texel_side_rays = 32;
constexpr std::size_t texel_patterns = 16;
constexpr std::size_t texel_rotations = 1024;
constexpr std::size_t texels_per_batch = 256;

/// The pose that the file opens with, and then random ones. They do not depend on the seed, or two
/// bakes would differ by far more than their rays' noise.
std::vector<Pose> draw_texture_poses(const Character& character, const Occlusion& occlusion,
                                     const World& world) {
  const BakeSettings& settings = *occlusion.settings;
  const ExpressionSampler expressions(character, occlusion);
  const SkeletonSampler skeleton(world, settings, motion_clips(character, settings, {}));
  std::vector<Pose> poses{pose_of(character, world.pose, expressions.defaults())};
  const bool has_joints = !skeleton.joints().empty();
  const bool moves = has_joints || expressions.targets().size() + expressions.parts() > 0;
  // A face mostly talks in the stance that the file has. The few other stances still light what
  // that one hides.
  const std::size_t stance_spacing = expressions.targets().empty() ? 1 : 4;
  for (std::size_t index = 0; moves && index < texture_poses; ++index) {
    Random random(1, index);
    Pose pose = has_joints && index % stance_spacing == 0 ? skeleton.compose(skeleton.draw(random))
                                                          : world.pose;
    poses.push_back(pose_of(character, std::move(pose), expressions.draw(random)));
  }
  return poses;
}

/// In an order in which any run of them is spread over the hemisphere.
std::vector<Lattice::SampleDirection> shuffled(const std::vector<Lattice::SampleDirection>& rays) {
  auto stride = static_cast<std::size_t>(rays.size() * (std::numbers::sqrt2 - 1));
  while (std::gcd(stride, rays.size()) != 1)
    ++stride;
  std::vector<Lattice::SampleDirection> order(rays.size());
  for (std::size_t index = 0; index < rays.size(); ++index)
    order[index] = rays[index * stride % rays.size()];
  return order;
}

/// It turns with the triangle, so that a ray keeps its direction on a limb that moves.
Hemisphere hemisphere_on(const ShadingPoint& point, glm::vec3 edge, glm::vec2 rotation,
                         std::uint32_t key) {
  const glm::vec3 across = glm::cross(point.normal, edge);
  if (glm::dot(across, across) < 1e-30F)
    return make_hemisphere({point.origin, point.normal}, rotation, key);
  const glm::vec3 y = glm::normalize(across);
  const glm::vec3 x = glm::cross(y, point.normal);
  return {point.origin,
          {x * rotation.x + y * rotation.y, y * rotation.x - x * rotation.y, point.normal},
          key};
}

} // namespace

/// Over the rays of one point.
struct TexelTracer::Sums {
  std::uint16_t rays = 0;
  std::uint16_t open = 0;
  float drawn = 0.0F; ///< What the bake's vertices give it.
};

/// Some of a layout's points.
struct TexelTracer::Batch {
  const UvLayout& layout;
  std::span<const TexelPoint> points;
  std::span<const std::uint8_t> backs;
  std::span<Sums> sums;
};

TexelTracer::TexelTracer(const Character& character, const Occlusion& occlusion, TracedScene& scene,
                         const Progress& progress)
    : settings_(*occlusion.settings), scene_(scene),
      rays_(std::max(settings_.rays / 4, 2 * hidden_divisor)) {
  for (std::size_t pattern = 0; pattern < 2 * texel_patterns; ++pattern)
    patterns_[pattern % 2].push_back(
        shuffled(spiral_directions(rays_ >> pattern % 2, scene.world().ray_length,
                                   settings_.falloff, (pattern + 0.5) / (2 * texel_patterns))));
  for (std::size_t rotation = 0; rotation < texel_rotations; ++rotation) {
    const double angle = 2 * std::numbers::pi * rotation / texel_rotations;
    rotations_.emplace_back(std::cos(angle), std::sin(angle));
  }
  std::vector<float> weights(count_vertices(occlusion));
  const std::vector<Pose> poses = draw_texture_poses(character, occlusion, scene.world());
  for (const Pose& pose : poses) {
    std::vector<float> drawn = unclamped_occlusion(character, occlusion, pose, {});
    scene.in_pose(pose, MotionTracking::off, [&](const PosedScene& posed) {
      const std::vector<float> open = openness(posed, poses_.size());
      for (std::uint32_t vertex = 0; vertex < weights.size(); ++vertex) {
        const std::uint32_t welded = scene.weld().welded_of(vertex);
        drawn[vertex] = std::clamp(drawn[vertex], 0.0F, 1.0F);
        if (!posed.is_hidden(vertex))
          weights[vertex] += (welded == no_index ? 1.0F : open[welded] + least_openness) /
                             (poses_.empty() ? 1 : texture_poses);
      }
    });
    if (poses_.empty())
      opening_weights_ = std::exchange(weights, std::vector<float>(weights.size()));
    poses_.push_back({pose, std::move(drawn), weights});
    progress(static_cast<double>(poses_.size()) / poses.size());
  }
  find_means();
}

/// Roughly, round each welded vertex. A draft's own values would not do: they know no joints.
std::vector<float> TexelTracer::openness(const PosedScene& posed, std::size_t index) {
  const World& world = posed.world();
  Random random(2, index);
  std::vector<float> expected = receiver_areas(world, posed.positions());
  const double area = std::accumulate(expected.begin(), expected.end(), 1e-300);
  for (float& count : expected)
    count = static_cast<float>((index == 0 ? 8.0 : 1.0) * (1.0 + openness_points * count / area));
  std::vector<SurfacePoint> points = scatter_points(expected, random);
  erase_hidden(posed, points);
  const PointTracer tracer(world, settings_, openness_rays);
  const std::vector<Moments> seen =
      tracer.trace(posed, tracer.locate(posed, points, random.bits()), random.bits());
  work_.rays_traced += tracer.rays_traced();
  std::vector<glm::vec2> sums(scene_.weld().size(), glm::vec2(0.0F, 1e-9F));
  for (std::size_t point = 0; point < points.size(); ++point)
    for (int corner = 0; corner < 3; ++corner)
      sums[scene_.weld().welded_of(world.receivers[points[point].triangle][corner])] +=
          glm::vec2(seen[point].open, 1.0F);
  std::vector<float> open(sums.size());
  std::ranges::transform(sums, open.begin(), [](glm::vec2 sum) { return sum.x / sum.y; });
  return open;
}

void TexelTracer::find_means() {
  for (std::size_t vertex = 0; vertex < opening_weights_.size(); ++vertex) {
    glm::vec2 sum = opening_mean_share * (opening_weights_[vertex] + 1e-9F) *
                    glm::vec2(poses_.front().drawn[vertex], 1.0F);
    for (float before = 0.0F; const WeightedPose& pose : poses_) {
      const float weight = pose.weight_so_far[vertex];
      sum += (1.0F - opening_mean_share) * (weight - std::exchange(before, weight)) *
             glm::vec2(pose.drawn[vertex], 1.0F);
    }
    means_.push_back(std::min(sum.x / sum.y, 1.0F));
  }
}

/// Whether each point's more open side is its back, in the base pose.
std::vector<std::uint8_t> TexelTracer::find_backs(const UvLayout& layout,
                                                  std::span<const TexelPoint> points) {
  std::vector<std::uint8_t> backs(points.size());
  const World& world = scene_.world();
  if (std::ranges::none_of(world.parts, &Part::two_sided))
    return backs;
  const PointTracer tracer(world, settings_, texel_side_rays);
  scene_.in_pose(world.pose, MotionTracking::off, [&](const PosedScene& posed) {
    for_each_chunk(points.size(), 4096, [&](std::uint32_t begin, std::uint32_t end) {
      std::vector<SurfacePoint> own;
      for (const TexelPoint& one : points.subspan(begin, end - begin))
        own.push_back({layout.receivers[one.point.triangle], one.point.uv});
      const std::vector<ShadingPoint> located = tracer.locate(posed, own, settings_.seed);
      for (std::size_t index = 0; index < own.size(); ++index)
        backs[begin + index] =
            located[index].normal != shading_point(posed, own[index]).normal ? 1 : 0;
    });
  });
  work_.rays_traced += tracer.rays_traced();
  return backs;
}

std::size_t TexelTracer::trace_batch(const PosedScene& posed, std::size_t pose,
                                     const Batch& batch) const {
  std::vector<Ray> rays;
  std::vector<std::uint32_t> owners;
  rays.reserve(2 * batch.points.size());
  owners.reserve(rays.capacity());
  for (std::uint32_t index = 0; index < batch.points.size(); ++index) {
    const auto& [texel, point] = batch.points[index];
    const glm::uvec3 corners = batch.layout.corners[point.triangle];
    const auto at_point = [&, weights = point.barycentric()](const std::vector<float>& values) {
      return interpolated(values, corners, weights);
    };
    const std::uint64_t random =
        scramble(scramble(settings_.seed) + texel + (std::uint64_t{corners.x} << 32U));
    const auto& pattern = patterns_[pose == 0 ? 0 : 1][(random >> 20U) % texel_patterns];
    const float total = at_point(pose == 0 ? opening_weights_ : poses_.back().weight_so_far);
    const std::size_t count =
        pattern.size() / (total < 1.01F * least_openness ? hidden_divisor : 1);
    const auto rays_up_to = [&](std::size_t last) {
      const float share = at_point(poses_[last].weight_so_far) / (total + 1e-20F);
      return static_cast<std::size_t>(share * count + ((random & 1023U) + 0.5) / 1024);
    };
    const std::size_t first = pose == 0 ? 0 : rays_up_to(pose - 1);
    const std::size_t end = pose > 0 ? rays_up_to(pose) : total > 0.0F ? count : 0;
    if (first >= end)
      continue;
    const ShadingPoint front = shading_point(posed, corners, point);
    const ShadingPoint side = batch.backs[index] != 0 ? front.other_side() : front;
    const Hemisphere hemisphere = hemisphere_on(
        side, posed.positions()[corners.y] - posed.positions()[corners.x],
        rotations_[(random >> 10U) % texel_rotations], static_cast<std::uint32_t>(random >> 32U));
    const float drawn = at_point(poses_[pose].drawn);
    for (std::size_t next = first; next < end; ++next) {
      Ray& ray = rays.emplace_back();
      hemisphere.make_ray(pattern[(next + (hemisphere.key >> 8U)) % pattern.size()], ray);
      if (glm::dot(ray.direction, side.face_normal) <= 0.0F) {
        rays.pop_back();
        continue;
      }
      owners.push_back(index);
      batch.sums[index].drawn += drawn;
      ++batch.sums[index].rays;
    }
  }
  posed.tracer().occlude(rays);
  for (std::size_t ray = 0; ray < rays.size(); ++ray)
    batch.sums[owners[ray]].open += rays[ray].blocked() ? 0 : 1;
  return rays.size();
}

TexelValue TexelTracer::value_of(glm::uvec3 corners, glm::vec3 weights, const Sums& opening,
                                 const Sums& posed) const {
  const auto means_of = [](const Sums& sums) { // Of the truth, and of what is left wrong.
    return glm::vec2(sums.open, sums.open - sums.drawn) / std::max<float>(sums.rays, 1.0F);
  };
  const glm::vec2 first = means_of(opening);
  const float others =
      posed.rays > 0 ? interpolated(poses_.back().weight_so_far, corners, weights) : 0.0F;
  const auto mixed = [&](float share, float seen) {
    const float rest = (1.0F - share) * others;
    return glm::mix(first, means_of(posed), rest / (share * seen + rest + 1e-20F));
  };
  const float mean = mixed(opening_mean_share, first.x).x;
  // The core of a shadow counts as much as the surface round it, unless it is covered.
  const float around = interpolated(opening_weights_, corners, weights);
  const float detail = mixed(opening_detail_share, std::clamp(around, first.x, 4.0F * first.x)).y;
  return {detail, mean - detail - interpolated(means_, corners, weights), mean};
}

std::vector<TexelValue> TexelTracer::trace(const UvLayout& layout,
                                           std::span<const TexelPoint> points,
                                           const Progress& progress) {
  const std::vector<std::uint8_t> backs = find_backs(layout, points);
  std::vector<Sums> opening(points.size());
  std::vector<Sums> others(points.size());
  std::atomic<std::uint64_t> rays = 0;
  std::atomic<std::uint64_t> batches = 0;
  for (std::size_t pose = 0; pose < poses_.size(); ++pose) {
    scene_.in_pose(poses_[pose].pose, MotionTracking::off, [&](const PosedScene& posed) {
      for_each_chunk(points.size(), texels_per_batch, [&](std::uint32_t begin, std::uint32_t end) {
        rays += trace_batch(posed, pose,
                            {layout, points.subspan(begin, end - begin),
                             std::span(backs).subspan(begin),
                             std::span(pose == 0 ? opening : others).subspan(begin)});
        if (++batches % 64 == 0)
          progress(static_cast<double>(rays) / (1.5 * rays_) / points.size());
      });
    });
  }
  work_.rays_traced += rays;
  std::vector<TexelValue> values(points.size());
  for_each_index(points.size(), [&](std::uint32_t index) {
    const SurfacePoint& point = points[index].point;
    values[index] = value_of(layout.corners[point.triangle], point.barycentric(), opening[index],
                             others[index]);
  });
  return values;
}

} // namespace gloam
