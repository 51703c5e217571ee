#pragma once

#include "samples/point_tracer.hpp"
#include "samples/surface_mesh.hpp"

#include <baker/training_poses.hpp>

#include <gloam/bake.hpp>

#include <glm/gtc/type_precision.hpp>

namespace gloam {

/// The traced occlusion of one visible point in one pose. Millions are held, so it is packed.
struct SurfaceSample {
  static constexpr float step = 1.0F / 4096; ///< Of `packed_value` and `packed_drawn`.

  std::uint32_t triangle = 0;
  glm::u16vec2 packed_uv{};
  std::int16_t packed_value = 0;
  glm::i16vec3 packed_drawn{};
  std::uint8_t packed_visibility = 0;
  std::uint8_t packed_noise = 0;

  [[nodiscard]] glm::vec3 barycentric() const {
    return SurfacePoint{triangle, glm::vec2(packed_uv) / 65535.0F}.barycentric();
  }
  [[nodiscard]] float value() const { return packed_value * step; }
  /// What the bake so far gives the triangle's corners, before the clamp.
  [[nodiscard]] glm::vec3 drawn() const { return glm::vec3(packed_drawn) * step; }
  [[nodiscard]] float error() const {
    return glm::dot(glm::clamp(drawn(), 0.0F, 1.0F), barycentric()) - value();
  }
  /// How often the point is seen, from 0 to 1. It is estimated by other rays than the value.
  [[nodiscard]] float visibility() const { return packed_visibility / 255.0F; }
  /// Of the value: an unbiased estimate, from the difference between its two halves.
  [[nodiscard]] float variance() const { return packed_noise * packed_noise / (510.0F * 510.0F); }
};

/// The channels of the signal that is fitted: the occlusion, and then, if the settings ask for
/// them, the first and second moments of the open directions, as direction_numbers() orders them.
[[nodiscard]] std::size_t channel_count(const BakeSettings& settings);

struct SampledPose {
  TrainingPose pose{};
  std::size_t round = 0;
  std::vector<SurfaceSample> samples{}; ///< In the order of the triangles.
  /// For each channel after the first that was traced, each sample's value in 127ths.
  std::vector<std::vector<std::int8_t>> further_channels{};

  [[nodiscard]] float value(std::size_t sample, std::size_t channel) const {
    return channel == 0 ? samples[sample].value() : further_channels[channel - 1][sample] / 127.0F;
  }
};

/// What the samples stand for.
struct Sampling {
  /// Fit::point traces vertices, Fit::area the surface that is not buried, and Fit::visible weighs
  /// the surface by how often it is seen.
  Fit fit = Fit::visible;
  std::optional<glm::vec3> front{}; ///< What is seen from there counts for more.
};

/// How well a bake does round one vertex, by the samples on its triangles.
struct LocalError {
  float count = 0.0F; ///< The sum of the samples' visibility.
  float error = 0.0F; ///< RMS, less the part that noise may explain.
  float noise = 0.0F; ///< RMS, of the samples' values.
};

/// What the number of samples is in proportion to: the vertices, at the default rays. A game's mesh
/// counts as a denser one, since its larger triangles have more detail each.
[[nodiscard]] double sampling_size(const SurfaceMesh& mesh, const BakeSettings& settings,
                                   double usual_vertices = 12'000);

/// Samples of the true occlusion over the visible surface, in many poses. They are traced in
/// rounds, and each round spends its rays where the earlier ones found the bake to be wrong.
class SampleSet {
public:
  /// Keeps all its arguments. `influence` has a column for each target, or none, if the poses
  /// change the whole surface. `occlusion` is the bake whose errors guide the sampling.
  SampleSet(const Character& character, const Occlusion& occlusion, TracedScene& scene,
            const SurfaceMesh& mesh, const VertexTable& influence, const Sampling& sampling);

  /// Tries about `points` points over `poses`, and keeps the visible ones.
  void add_round(std::vector<TrainingPose> poses, double points, std::size_t channels,
                 const Progress& progress);

  /// Call this when the bake has changed.
  void update_drawn_values();

  [[nodiscard]] Fit fit() const { return fit_; }
  [[nodiscard]] std::span<const SampledPose> poses() const { return poses_; }

  /// What a sample counts for: its visibility, times its triangle's area over the sample density.
  [[nodiscard]] float weight(const SurfaceSample& sample) const {
    return sample.visibility() * triangle_weight(sample.triangle);
  }

  /// About what a fully visible sample counts for near a welded vertex.
  [[nodiscard]] float weight_near(std::uint32_t vertex) const;

  /// For each pose, summed over the visible area, up to a common factor. 0 for a single target.
  [[nodiscard]] std::vector<PoseError> pose_errors() const;

  /// For each welded vertex.
  [[nodiscard]] std::vector<LocalError> local_errors() const;

  [[nodiscard]] BakeStatistics statistics() const;

private:
  [[nodiscard]] float triangle_weight(std::uint32_t triangle) const {
    return exposures_[triangle] > 0.0F ? areas_[triangle] / exposures_[triangle] : 0.0F;
  }
  [[nodiscard]] std::vector<float> densities() const;
  [[nodiscard]] std::vector<float> expected_points(std::span<const float> densities,
                                                   const TrainingPose& pose) const;
  [[nodiscard]] std::vector<float> visibilities(const PosedScene& scene,
                                                std::span<const SurfacePoint> points,
                                                std::span<const ShadingPoint> located,
                                                Random& random) const;
  void trace(const PosedScene& scene, std::vector<SurfacePoint> points, Random& random,
             std::size_t channels, SampledPose& sampled) const;
  void set_drawn_values(const Pose& pose, SampledPose& sampled) const;

  const Character& character_;
  const Occlusion& occlusion_;
  TracedScene& scene_;
  const SurfaceMesh& mesh_;
  Fit fit_;
  std::vector<float> areas_; ///< What each triangle counts for.
  /// For each target, the vertices that it influences, and how much.
  std::vector<std::vector<std::pair<std::uint32_t, float>>> influenced_;
  PointTracer visibility_tracer_;
  PointTracer value_tracer_;
  std::vector<SampledPose> poses_;
  std::vector<float> exposures_; ///< For each triangle, its density summed over the poses.
  std::vector<std::vector<float>> round_densities_;
};

} // namespace gloam
