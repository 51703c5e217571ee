#include "visible/visible_bake.hpp"

#include "poses/samples.hpp"
#include "visible/expression_sampler.hpp"
#include "visible/influence.hpp"
#include "visible/linear_fit.hpp"
#include "visible/linear_outer.hpp"
#include "visible/network_fit.hpp"

#include <algorithm>

namespace gloam {
namespace {

// What is traced for the linear fit, and as much again for the mixes. Twice the points lower the
// visible error by about 1%: what is left is that of the blend and the mesh, and not noise.
constexpr double points_per_vertex = 32.0;
constexpr double points_per_delta = 2.6;
/// The deltas of a coarser face get the points of one with this many vertices.
constexpr double usual_face_vertices = 8'000;
constexpr double linear_poses_per_target = 30.0;
constexpr double min_linear_poses = 200.0;
constexpr double network_poses_per_target = 50.0;
constexpr double min_network_poses = 400.0;
constexpr std::size_t probed_expressions = 24;

/// How much to trace for one fit.
struct SamplingPlan {
  double poses = 0.0;
  double points = 0.0;
  bool directional = false;
  std::span<const double> rounds; ///< The share that is done after each.
};

void sample_expressions(const ExpressionSampler& expressions, const SamplingPlan& plan,
                        Random& random, const Progress& progress, SampleSet& samples) {
  double done = 0.0;
  for (const double end : plan.rounds) {
    const double share = end - done;
    samples.add_round(
        expressions.training_poses(static_cast<std::size_t>(share * plan.poses), samples, random),
        share * plan.points, plan.directional, part_of(progress, done, end));
    done = end;
  }
}

} // namespace

BakeStatistics fit_to_visible(const Character& character, TracedScene& scene,
                              const Progress& progress, Occlusion& occlusion) {
  const BakeSettings& settings = *occlusion.settings;
  const SurfaceMesh mesh(scene);
  const ExpressionSampler expressions(character, occlusion);
  const LinearTables plain = tables_of(occlusion, scene);
  Random random(settings.seed, UINT32_MAX);
  std::vector<TrainingPose> probed(probed_expressions);
  std::ranges::generate(probed,
                        [&] { return expressions.training_pose(expressions.draw(random)); });
  const VertexTable influence = target_influence(scene, mesh, settings, plain[0], probed);

  const auto targets = static_cast<double>(expressions.targets().size());
  const bool mixes = settings.mixes && targets > 0;
  const double linear_share = mixes ? 0.4 : 1.0;
  SampleSet samples(character, occlusion, scene, mesh, influence,
                    targets > 0 ? std::optional(character.forward) : std::nullopt);
  const double points =
      sampling_size(mesh, settings) * points_per_vertex +
      sampling_size(mesh, settings, usual_face_vertices) * points_per_delta * targets;
  constexpr std::array linear_rounds{0.15, 0.4, 1.0};
  sample_expressions(expressions,
                     {std::max(min_linear_poses, linear_poses_per_target * targets), points,
                      plain.size() > 1, linear_rounds},
                     random, part_of(progress, 0.0, 0.8 * linear_share), samples);
  put_tables(fit_linear(mesh, samples, influence, plain, settings,
                        part_of(progress, 0.8 * linear_share, linear_share)),
             scene, occlusion);
  if (!mixes)
    return samples.statistics();

  BakeStatistics work = fit_outer_weights(character, scene, mesh, expressions, influence,
                                          part_of(progress, linear_share, linear_share), occlusion);
  samples.update_drawn_values();
  constexpr std::array mix_rounds{0.4, 1.0};
  const double poses = settings.mix_poses > 0
                           ? settings.mix_poses
                           : std::max(min_network_poses, network_poses_per_target * targets);
  sample_expressions(expressions, {poses, points, false, mix_rounds}, random,
                     part_of(progress, linear_share, 0.85), samples);
  occlusion.corrections.networks = fit_networks(mesh, samples, influence, character.targets.size(),
                                                settings.seed, part_of(progress, 0.85, 1.0));
  add_work(samples.statistics(), {.statistics = &work});
  return work;
}

} // namespace gloam
