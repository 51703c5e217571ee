#include "linear/linear_outer.hpp"

#include "linear/linear_fit.hpp"

#include <baker/outer_weights.hpp>

#include <algorithm>

namespace gloam {
namespace {

constexpr std::array outer_rounds{0.25, 0.75}; ///< The share of the points in each.
constexpr double outer_points_per_vertex = 8.0;
/// Along a stretch. Its end is the pose that the artist made, so it counts most.
constexpr std::array outer_steps{0.0F, 0.0F, 0.25F, 0.5F, 0.75F, 1.0F, 1.0F, 1.0F, 1.0F};

// A delta is kept if it errs by less than the first at the stretch's end, and replaced above the
// second.
constexpr float kept_outer_error = 0.03F;
constexpr float replaced_outer_error = 0.08F;

/// A stretch is fitted as a model with one target, which goes from 0 at its start to 1 at its end.
std::vector<TrainingPose> poses_along(const OuterWeight& stretch, std::size_t targets,
                                      const ExpressionSampler& expressions) {
  std::vector<TrainingPose> poses;
  for (const float step : outer_steps) {
    Expression expression(targets);
    expression[stretch.target] = std::lerp(stretch.start, stretch.end, step);
    TrainingPose& pose = poses.emplace_back(expressions.training_pose(std::move(expression)));
    pose.inputs = step > 0.0F ? PoseInputs{{0, step}} : PoseInputs();
    pose.is_single = step == 0.0F || step == 1.0F;
  }
  return poses;
}

} // namespace

BakeStatistics fit_outer_weights(const Character& character, TracedScene& scene,
                                 const SurfaceMesh& mesh, const ExpressionSampler& expressions,
                                 const VertexTable& influence, const Progress& progress,
                                 Occlusion& occlusion) {
  std::vector<OuterWeight> stretches = outer_weights(character);
  std::erase_if(stretches, [&](const OuterWeight& one) {
    return std::ranges::count(expressions.targets(), one.target) == 0;
  });
  BakeStatistics work;
  if (stretches.empty())
    return work;
  const BakeSettings& settings = *occlusion.settings;
  const std::size_t vertices = mesh.vertex_count();
  LinearTables tables = tables_of(occlusion, scene);
  const VertexTable inner = tables[0];
  for (const OuterWeight& stretch : stretches) {
    const float length = stretch.end - stretch.start;
    VertexTable reach(vertices, 1);
    VertexTable prior(vertices, 2);
    for (std::size_t vertex = 0; vertex < vertices; ++vertex) {
      reach[vertex][0] = influence[vertex][stretch.target];
      prior[vertex][0] = length * inner[vertex][stretch.target];
      prior[vertex][1] = inner[vertex].back() + stretch.start * inner[vertex][stretch.target];
    }
    SampleSet samples(character, occlusion, scene, mesh, reach, {.front = character.forward});
    for (const double share : outer_rounds)
      samples.add_round(poses_along(stretch, character.targets.size(), expressions),
                        share * outer_points_per_vertex * sampling_size(mesh, settings), 1,
                        progress);
    const VertexTable fitted = fit_linear(
        mesh, samples, reach, {prior},
        {.minimum = settings.minimum, .mixes = true, .compression = settings.compression},
        progress)[0];
    add_work(samples.statistics(), work);

    // If a target has two stretches, its slope is the least-squares one through both ends.
    float squared_lengths = 0.0F;
    for (const OuterWeight& one : stretches)
      if (one.target == stretch.target)
        squared_lengths += (one.end - one.start) * (one.end - one.start);
    for (std::size_t vertex = 0; vertex < vertices; ++vertex) {
      const float end = fitted[vertex][0] + fitted[vertex][1];
      const float blended = prior[vertex][0] + prior[vertex][1];
      const float error = std::abs(end - std::clamp(blended, 0.0F, 1.0F));
      if (reach[vertex][0] > 0.0F)
        tables[0][vertex][stretch.target] +=
            glm::smoothstep(kept_outer_error, replaced_outer_error, error) * (end - blended) *
            length / squared_lengths;
    }
  }
  put_tables(tables, scene, occlusion);
  return work;
}

} // namespace gloam
