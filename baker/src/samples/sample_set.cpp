#include "samples/sample_set.hpp"

#include "parallel.hpp"
#include "rays/inside_test.hpp"
#include "vertex/vertex_point.hpp"

#include <internal/blend.hpp>

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

/// A sample has two halves of these rays. A Fibonacci number of them is spread most evenly.
constexpr std::uint32_t half_value_rays = 13;

// A vertex needs samples by its RMS error, within bounds. One that was never seen still gets a few.
constexpr float least_need = 0.015F;
constexpr float greatest_error_need = 0.15F;
constexpr float unseen_need = 0.005F;

/// A pose whose targets have this much influence on a vertex gets the full density there.
constexpr float full_activity = 0.1F;

/// A point is first tested with these few rays, and dropped if none escapes.
constexpr std::uint32_t visibility_rays = 4;

template <typename Packed>
Packed pack(float number, float unit) {
  const float steps = std::clamp<float>(number / unit, std::numeric_limits<Packed>::min(),
                                        std::numeric_limits<Packed>::max());
  return static_cast<Packed>(steps + (steps < 0.0F ? -0.5F : 0.5F));
}

/// Moves a point to the nearest corner of its triangle, and its rays to that vertex.
void snap_to_vertex(const PosedScene& scene, const Weld& weld, SurfacePoint& point,
                    ShadingPoint& located) {
  const glm::vec3 weights = point.barycentric();
  const int corner = weights.x >= std::max(weights.y, weights.z) ? 0
                     : weights.y > weights.z                     ? 1
                                                                 : 2;
  const Point front = point_at_vertex(scene, weld, scene.world().receivers[point.triangle][corner]);
  const bool is_back = glm::dot(located.normal, shading_point(scene, point).normal) < 0.0F;
  const glm::vec3 normal = is_back ? -front.normal : front.normal;
  located = {front.position + front.ray_offset * normal, normal, normal, front.ray_offset,
             located.key};
  point.uv = {corner == 1, corner == 2};
}

/// Sums over samples, each weighted by its visibility.
struct SampleSums {
  float count = 0.0F;
  float squared_error = 0.0F;
  float squared_noise = 0.0F;
};

} // namespace

std::size_t channel_count(const BakeSettings& settings) {
  return settings.harmonics ? 10 : settings.bent_normals ? 4 : 1;
}

double sampling_size(const SurfaceMesh& mesh, const BakeSettings& settings, double usual_vertices) {
  constexpr double max_factor = 100;
  const auto vertices = static_cast<double>(mesh.vertex_count());
  return std::clamp(usual_vertices, vertices, max_factor * vertices) * settings.rays /
         BakeSettings().rays;
}

SampleSet::SampleSet(const Character& character, const Occlusion& occlusion, TracedScene& scene,
                     const SurfaceMesh& mesh, const VertexTable& influence,
                     const Sampling& sampling)
    : character_(character), occlusion_(occlusion), scene_(scene), mesh_(mesh), fit_(sampling.fit),
      areas_(fit_ == Fit::point ? std::vector(mesh.areas.size(), 1.0F) : mesh.areas),
      influenced_(influence.columns()),
      visibility_tracer_(scene.world(), *occlusion.settings, visibility_rays, sampling.front),
      value_tracer_(scene.world(), *occlusion.settings, half_value_rays),
      exposures_(mesh.triangles.size()) {
  for (std::uint32_t vertex = 0; vertex < mesh.vertex_count(); ++vertex)
    for (std::size_t target = 0; target < influence.columns(); ++target)
      if (influence[vertex][target] > 0.0F)
        influenced_[target].emplace_back(vertex, influence[vertex][target]);
}

BakeStatistics SampleSet::statistics() const {
  const std::uint64_t rays = visibility_tracer_.rays_traced() + value_tracer_.rays_traced();
  return {.passes = poses_.size(), .rays_traced = rays, .rays_without_reuse = rays};
}

float SampleSet::weight_near(std::uint32_t vertex) const {
  float mean = 0.0F;
  for (const std::uint32_t triangle : mesh_.triangles_at[vertex])
    mean += triangle_weight(triangle) / static_cast<float>(mesh_.triangles_at[vertex].size());
  return mean;
}

std::vector<PoseError> SampleSet::pose_errors() const {
  std::vector<PoseError> errors(poses_.size());
  tbb::parallel_for(std::size_t{0}, errors.size(), [&](std::size_t index) {
    const SampledPose& pose = poses_[index];
    if (pose.pose.is_single)
      return;
    float sum = 0.0F;
    for (const SurfaceSample& sample : pose.samples)
      sum += (sample.error() * sample.error() - sample.variance()) * sample.visibility() *
             areas_[sample.triangle] / round_densities_[pose.round][sample.triangle];
    errors[index] = {pose.pose.inputs, std::max(sum, 0.0F) / pose.pose.importance};
  });
  return errors;
}

std::vector<LocalError> SampleSet::local_errors() const {
  std::vector<SampleSums> sums(mesh_.triangles.size());
  for (const SampledPose& pose : poses_) {
    for (const SurfaceSample& sample : pose.samples) {
      const float error = sample.error();
      SampleSums& sum = sums[sample.triangle];
      sum.count += sample.visibility();
      sum.squared_error += sample.visibility() * error * error;
      sum.squared_noise += sample.visibility() * sample.variance();
    }
  }
  std::vector<LocalError> errors(mesh_.vertex_count());
  for_each_index(errors.size(), [&](std::uint32_t vertex) {
    SampleSums all;
    for (const std::uint32_t triangle : mesh_.triangles_at[vertex]) {
      all.count += sums[triangle].count;
      all.squared_error += sums[triangle].squared_error;
      all.squared_noise += sums[triangle].squared_noise;
    }
    if (all.count == 0.0F)
      return;
    // Also less two standard errors of the difference, so that noise is seldom taken for error.
    const float explained = all.squared_noise * (1.0F + 2.0F / std::sqrt(all.count + 1.0F));
    errors[vertex] = {all.count,
                      std::sqrt(std::max(all.squared_error - explained, 0.0F) / all.count),
                      std::sqrt(all.squared_noise / all.count)};
  });
  return errors;
}

/// For a least-squares estimate, the best number of samples in a stratum grows with the root of its
/// weight, which is the area, and with its error (Neyman allocation).
std::vector<float> SampleSet::densities() const {
  const std::vector<LocalError> errors = local_errors();
  std::vector<float> densities(mesh_.triangles.size());
  for_each_index(densities.size(), [&](std::uint32_t triangle) {
    float need = poses_.empty() ? 1.0F : 0.0F;
    for (int corner = 0; corner < 3; ++corner) {
      const LocalError& local = errors[mesh_.triangles[triangle][corner]];
      need += local.count > 0.0F ? least_need + std::min(local.error, greatest_error_need)
                                 : unseen_need;
    }
    densities[triangle] = need * std::sqrt(areas_[triangle]);
  });
  return densities;
}

/// A pose says nothing new where none of its targets has an influence, unless it is the base pose.
std::vector<float> SampleSet::expected_points(std::span<const float> densities,
                                              const TrainingPose& pose) const {
  std::vector<float> activity(mesh_.vertex_count());
  if (influenced_.empty() || pose.inputs.empty())
    std::ranges::fill(activity, 1.0F);
  else
    for (const auto& [target, weight] : pose.inputs)
      for (const auto& [vertex, influence] : influenced_[target])
        activity[vertex] += std::abs(weight) * influence / full_activity;
  std::vector<float> expected(densities.size());
  for (std::size_t triangle = 0; triangle < expected.size(); ++triangle) {
    const glm::uvec3 corners = mesh_.triangles[triangle];
    const float mean = (activity[corners.x] + activity[corners.y] + activity[corners.z]) / 3;
    expected[triangle] = pose.importance * densities[triangle] * std::min(mean, 1.0F);
  }
  return expected;
}

std::vector<float> SampleSet::visibilities(const PosedScene& scene,
                                           std::span<const SurfacePoint> points,
                                           std::span<const ShadingPoint> located,
                                           Random& random) const {
  std::vector<float> shares(points.size(), 1.0F);
  if (fit_ == Fit::point)
    return shares;
  const std::vector<Moments> seen = visibility_tracer_.trace(scene, located, random.bits());
  for (std::size_t index = 0; index < points.size(); ++index) {
    const float open = seen[index].open;
    if (fit_ == Fit::visible)
      shares[index] = open > 0.0F ? open * coverage_at(scene.world(), points[index]) : 0.0F;
    else if (open == 0.0F && is_buried(scene, {located[index].origin, located[index].normal}))
      shares[index] = 0.0F;
  }
  return shares;
}

void SampleSet::trace(const PosedScene& scene, std::vector<SurfacePoint> points, Random& random,
                      std::size_t channels, SampledPose& sampled) const {
  erase_hidden(scene, points);
  std::vector<ShadingPoint> located = value_tracer_.locate(scene, points, random.bits());
  for (std::size_t index = 0; index < points.size() && fit_ == Fit::point; ++index)
    snap_to_vertex(scene, mesh_.weld, points[index], located[index]);
  const std::vector<float> shares = visibilities(scene, points, located, random);
  for (std::size_t index = 0; index < points.size(); ++index) {
    if (const auto packed = pack<std::uint8_t>(shares[index], 1.0F / 255); packed > 0) {
      located[sampled.samples.size()] = located[index];
      sampled.samples.push_back({.triangle = points[index].triangle,
                                 .packed_uv = points[index].uv * 65535.0F,
                                 .packed_visibility = packed});
    }
  }
  sampled.samples.shrink_to_fit();
  located.resize(sampled.samples.size());

  // Two independent halves, whose difference measures the noise.
  const auto first = value_tracer_.trace(scene, located, random.bits(), channels > 1);
  const auto second = value_tracer_.trace(scene, located, random.bits(), channels > 1);
  sampled.further_channels.resize(channels - 1);
  const auto minimum = static_cast<float>(occlusion_.settings->minimum);
  for (std::size_t index = 0; index < located.size(); ++index) {
    const Moments mean =
        at_least(minimum, (first[index] + second[index]) * 0.5F, located[index].normal);
    SurfaceSample& sample = sampled.samples[index];
    sample.packed_value = pack<std::int16_t>(mean.open, SurfaceSample::step);
    sample.packed_noise =
        pack<std::uint8_t>(std::abs(first[index].open - second[index].open), 1.0F / 255);
    for (std::size_t channel = 1; channel < channels; ++channel)
      sampled.further_channels[channel - 1].push_back(
          pack<std::int8_t>(direction_numbers(mean)[channel - 1], 1.0F / 127));
  }
}

void SampleSet::set_drawn_values(const Pose& pose, SampledPose& sampled) const {
  const std::vector<float> values = unclamped_occlusion(character_, occlusion_, pose, {});
  for (SurfaceSample& sample : sampled.samples)
    for (int corner = 0; corner < 3; ++corner)
      sample.packed_drawn[corner] = pack<std::int16_t>(
          values[scene_.world().receivers[sample.triangle][corner]], SurfaceSample::step);
}

void SampleSet::update_drawn_values() {
  tbb::parallel_for(std::size_t{0}, poses_.size(), [&](std::size_t index) {
    set_drawn_values(poses_[index].pose.make(), poses_[index]);
  });
}

void SampleSet::add_round(std::vector<TrainingPose> poses, double points, std::size_t channels,
                          const Progress& progress) {
  std::vector<float> density = densities();
  std::vector<double> totals(poses.size());
  tbb::parallel_for(std::size_t{0}, poses.size(), [&](std::size_t index) {
    const std::vector<float> expected = expected_points(density, poses[index]);
    totals[index] = std::accumulate(expected.begin(), expected.end(), 0.0);
  });
  const double total = std::accumulate(totals.begin(), totals.end(), 0.0);
  if (total == 0.0)
    return;
  float importance = 0.0F;
  for (const TrainingPose& pose : poses)
    importance += pose.importance;
  for (std::size_t triangle = 0; triangle < density.size(); ++triangle) {
    density[triangle] *= static_cast<float>(points / total);
    exposures_[triangle] += importance * density[triangle];
  }

  const std::size_t first = poses_.size();
  for (TrainingPose& pose : poses)
    poses_.push_back({std::move(pose), round_densities_.size()});
  round_densities_.push_back(density);
  const auto sample_pose = [&](std::size_t index) {
    SampledPose& sampled = poses_[first + index];
    Random random(occlusion_.settings->seed, first + index);
    const std::vector<SurfacePoint> scattered =
        scatter_points(expected_points(density, sampled.pose), random);
    if (scattered.empty())
      return;
    const Pose pose = sampled.pose.make();
    scene_.in_pose(pose, MotionTracking::off, [&](const PosedScene& posed) {
      trace(posed, scattered, random, channels, sampled);
    });
    set_drawn_values(pose, sampled);
  };
  scene_.for_each_pose(poses.size(), sample_pose, progress);
}

} // namespace gloam
