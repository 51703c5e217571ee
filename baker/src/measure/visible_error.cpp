#include <baker/visible_error.hpp>

#include "measure/rasterise.hpp"
#include "parallel.hpp"
#include "rays/traced_scene.hpp"
#include "samples/point_tracer.hpp"
#include "scene/limit_surface.hpp"
#include "scene/selection.hpp"

#include <internal/blend.hpp>
#include <internal/bounds.hpp>

#include <gloam/truth.hpp>

#include <tbb/task_arena.h>

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

constexpr float changed_truth = 0.05F;
/// A point is first tested with these rays. The share that escapes is its weight.
constexpr std::uint32_t weight_rays = 8;

struct WeightedPoints {
  std::vector<SurfacePoint> points;
  std::vector<ShadingPoint> located;
  std::vector<float> weights;
};

float interpolated_value(const World& world, std::span<const float> values,
                         const SurfacePoint& point) {
  const glm::uvec3 corners = world.receivers[point.triangle];
  return glm::dot(point.barycentric(), {values[corners.x], values[corners.y], values[corners.z]});
}

MapValues map_values(const World& world, const MapLookup& maps, std::span<const float> values,
                     const SurfacePoint& point) {
  const glm::uvec3 corners = world.receivers[point.triangle];
  return maps.at(world.part_of_vertex(corners.x).surface_index, corners, point.barycentric(),
                 interpolated_value(world, values, point));
}

/// A ball round the points, without the few that lie furthest out.
void frame_points(const World& world, std::vector<glm::vec3> points, VisibleError& error) {
  const std::size_t outliers = points.size() < 200 ? 0 : points.size() / 100;
  Bounds<float> bounds;
  if (points.size() < 20) {
    for (const glm::uvec3& corners : world.receivers)
      bounds.add(world.positions[corners.x]);
  } else {
    for (int axis = 0; axis < 3; ++axis) {
      std::ranges::sort(points, {}, [&](const glm::vec3& point) { return point[axis]; });
      bounds.low[axis] = points[outliers][axis];
      bounds.high[axis] = points[points.size() - 1 - outliers][axis];
    }
  }
  error.changed_centre = glm::dvec3(bounds.centre()) / world.scale + world.origin;
  error.changed_radius = std::max(bounds.diagonal() / 2, world.size / 1000) / world.scale;
}

} // namespace

DrawnValues drawn_values(const Character& character, const Occlusion& occlusion, const Pose& pose,
                         CorrectionChoice choice) {
  DrawnValues values = unclamped_occlusion(character, occlusion, pose, choice);
  for (float& value : values)
    value = std::clamp(value, 0.0F, 1.0F);
  return values;
}

double ErrorSums::rms(std::size_t method) const {
  return weight > 0.0 ? std::sqrt(std::max(squares[method], 0.0) / weight) : 0.0;
}

ErrorSums& ErrorSums::operator+=(const ErrorSums& other) {
  weight += other.weight;
  squares.resize(other.squares.size());
  std::ranges::transform(squares, other.squares, squares.begin(), std::plus());
  return *this;
}

struct VisibleTruth::State {
  BakeSettings settings;
  tbb::task_arena arena;
  std::optional<TracedScene> scene{};

  [[nodiscard]] std::vector<float> trace(const PosedScene& posed,
                                         std::span<const ShadingPoint> points, std::uint32_t rays,
                                         std::uint64_t seed) const {
    std::vector<float> values;
    values.reserve(points.size());
    for (const Moments& seen :
         PointTracer(posed.world(), settings, rays).trace(posed, points, seed))
      values.push_back(std::max(seen.open, static_cast<float>(settings.minimum)));
    return values;
  }

  /// Small triangles get more than their share of the points, since that is where a face is.
  [[nodiscard]] WeightedPoints visible_points(const PosedScene& posed, std::size_t count,
                                              Random& random,
                                              std::span<const float> emphasis = {}) const {
    const World& world = posed.world();
    std::vector<float> areas = receiver_areas(world, posed.positions());
    std::vector<float> expected(areas.size());
    for (std::size_t triangle = 0; triangle < areas.size(); ++triangle) {
      const glm::uvec3 corners = world.receivers[triangle];
      const float factor =
          emphasis.empty() ? 1.0F
                           : (emphasis[corners.x] + emphasis[corners.y] + emphasis[corners.z]) / 3;
      if (factor > 0.0F && !world.part_of_vertex(corners.x).hidden)
        expected[triangle] = factor * std::sqrt(areas[triangle]);
      areas[triangle] *= factor;
    }
    const double total = std::accumulate(expected.begin(), expected.end(), 1e-300);
    for (float& each : expected)
      each = static_cast<float>(each / total * count);
    const std::vector<SurfacePoint> points = scatter_points(expected, random);
    const PointTracer tracer(world, settings, weight_rays);
    const std::vector<ShadingPoint> located =
        PointTracer(world, settings, 64).locate(posed, points, random.bits());
    const std::vector<Moments> seen = tracer.trace(posed, located, random.bits());
    WeightedPoints visible;
    for (std::size_t index = 0; index < points.size(); ++index) {
      const std::uint32_t triangle = points[index].triangle;
      const float share = seen[index].open * coverage_at(world, points[index]);
      if (share > 0.0F) {
        visible.points.push_back(points[index]);
        visible.located.push_back(located[index]);
        visible.weights.push_back(share * areas[triangle] / expected[triangle]);
      }
    }
    return visible;
  }
};

VisibleTruth::VisibleTruth(const Character& character, const BakeSettings& settings,
                           const BakeContext& context)
    : state_(new State{settings, tbb::task_arena(thread_count(context.threads))}) {
  check_input(character, settings, {});
  state_->settings.fit = Fit::visible; // The back of a double-sided surface is seen in any bake.
  state_->arena.execute([&] {
    state_->scene.emplace(character, shaded_proxy(character, settings), state_->settings,
                          context.on_warning);
  });
}

VisibleTruth::~VisibleTruth() = default;

VisibleError VisibleTruth::measure(const Pose& pose, std::span<const DrawnValues> drawn,
                                   std::size_t points, std::uint64_t seed, const MapLookup* maps) {
  State& state = *state_;
  const World& world = state.scene->world();
  const std::uint32_t rays = std::max(state.settings.rays / 4, 1U);
  Random random(seed, UINT64_MAX - 1);
  WeightedPoints visible;
  // Two estimates for the error, and two with the same rays, here and at rest, for the change.
  std::array<std::vector<float>, 4> truths;
  const std::uint64_t change_seed = random.bits();
  state.arena.execute([&] {
    state.scene->in_pose(pose, MotionTracking::off, [&](const PosedScene& posed) {
      visible = state.visible_points(posed, points, random);
      for (std::size_t set = 0; set < 3; ++set)
        truths[set] =
            state.trace(posed, visible.located, rays, set < 2 ? random.bits() : change_seed);
    });
    state.scene->in_pose(world.pose, MotionTracking::off, [&](const PosedScene& rest) {
      const auto located = PointTracer(world, state.settings, 64).locate(rest, visible.points, 0);
      truths[3] = state.trace(rest, located, rays, change_seed);
    });
  });

  const ErrorSums none{0.0, std::vector<double>(drawn.size() + (maps != nullptr ? 2 : 0))};
  VisibleError error{none, none, std::vector(world.surface_count, none)};
  std::vector<glm::vec2> vertex_sums(drawn.back().size(), glm::vec2(0.0F));
  std::vector<glm::vec3> changed;
  for (std::size_t index = 0; index < visible.points.size(); ++index) {
    const SurfacePoint& point = visible.points[index];
    ErrorSums own{visible.weights[index]};
    for (const DrawnValues& values : drawn)
      own.squares.push_back(interpolated_value(world, values, point));
    if (maps != nullptr) {
      const auto [alone, joined] = map_values(world, *maps, drawn.back(), point);
      own.squares.insert(own.squares.end(), {alone, joined});
    }
    for (double& value : own.squares)
      value = own.weight * (value - truths[0][index]) * (value - truths[1][index]);
    error.whole += own;
    error.by_surface[world.part_of_vertex(world.receivers[point.triangle].x).surface_index] += own;
    if (std::abs(truths[2][index] - truths[3][index]) > changed_truth) {
      error.changed += own;
      changed.push_back(visible.located[index].origin);
    }
    for (int corner = 0; corner < 3; ++corner)
      vertex_sums[world.receivers[point.triangle][corner]] +=
          point.barycentric()[corner] * glm::vec2(own.squares.back(), own.weight);
  }
  for (const glm::vec2 sums : vertex_sums)
    error.by_vertex.push_back(sums.x > 0.0F ? std::sqrt(sums.x / sums.y) : 0.0F);
  frame_points(world, std::move(changed), error);
  return error;
}

ErrorPair VisibleTruth::compare(const Pose& pose, const std::array<DrawnValues, 2>& drawn,
                                std::span<const float> emphasis, std::size_t points) {
  constexpr std::uint32_t rays = 24;
  State& state = *state_;
  Random random(0, UINT64_MAX - 2);
  WeightedPoints visible;
  std::array<std::vector<float>, 2> truths;
  std::vector<bool> is_back;
  state.arena.execute([&] {
    state.scene->in_pose(pose, MotionTracking::off, [&](const PosedScene& posed) {
      visible = state.visible_points(posed, points, random, emphasis);
      for (std::vector<float>& truth : truths)
        truth = state.trace(posed, visible.located, rays, random.bits());
      for (std::size_t index = 0; index < visible.points.size(); ++index)
        is_back.push_back(visible.located[index].normal !=
                          shading_point(posed, visible.points[index]).normal);
    });
  });
  ErrorSums sums;
  sums.squares.resize(4);
  double variance = 0.0;
  for (std::size_t index = 0; index < visible.points.size(); ++index) {
    ErrorSums own{visible.weights[index]};
    for (const DrawnValues& values : drawn) {
      const float value = interpolated_value(state.scene->world(), values, visible.points[index]);
      own.squares.push_back(own.weight * (value - truths[0][index]) * (value - truths[1][index]));
    }
    const float factor = interpolated_value(state.scene->world(), emphasis, visible.points[index]);
    own.squares.insert(own.squares.end(),
                       {own.weight * factor * factor, own.squares[is_back[index] ? 1 : 0]});
    sums += own;
    variance += (own.squares[1] - own.squares[0]) * (own.squares[1] - own.squares[0]);
  }
  return {sums.rms(0), sums.rms(1), sums.weight > 0.0 ? std::sqrt(variance) / sums.weight : 0.0,
          sums.rms(2), sums.rms(3)};
}

std::vector<std::optional<PixelValues>> VisibleTruth::picture(const Pose& pose,
                                                              const DrawnValues& drawn,
                                                              const OrthographicView& view,
                                                              const MapLookup* maps) {
  State& state = *state_;
  std::vector<std::optional<PixelValues>> picture;
  const auto trace_pixels = [&](const PosedScene& posed) {
    const std::vector<std::optional<SurfacePoint>> image = rasterise(posed, view);
    std::vector<SurfacePoint> points;
    for (const std::optional<SurfacePoint>& pixel : image)
      if (pixel)
        points.push_back(*pixel);
    const auto located = PointTracer(posed.world(), state.settings, 64).locate(posed, points, 0);
    const std::vector<float> truth = state.trace(posed, located, state.settings.rays, 1);
    picture.resize(image.size());
    for (std::size_t pixel = 0, next = 0; pixel < image.size(); ++pixel)
      if (image[pixel])
        picture[pixel] = {maps != nullptr
                              ? map_values(posed.world(), *maps, drawn, *image[pixel]).joined
                              : interpolated_value(posed.world(), drawn, *image[pixel]),
                          truth[next++]};
  };
  state.arena.execute([&] { state.scene->in_pose(pose, MotionTracking::off, trace_pixels); });
  return picture;
}

std::vector<double> visible_error(const Character& character, const Occlusion& occlusion,
                                  std::span<const Pose> poses, const BakeContext& context) {
  VisibleTruth truth(character, occlusion.settings.value_or(BakeSettings()), context);
  const Progress progress = make_progress(context);
  const MapLookup maps(character, occlusion);
  std::vector<double> errors;
  for (const Pose& pose : poses) {
    const std::array drawn{drawn_values(character, occlusion, pose)};
    errors.push_back(truth.measure(pose, drawn, points_per_pose(poses.size()), errors.size(), &maps)
                         .whole.rms(2));
    progress(static_cast<double>(errors.size()) / poses.size());
  }
  return errors;
}

} // namespace gloam
