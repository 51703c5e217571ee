#include "bake/pipeline.hpp"

#include "contacts/contacts.hpp"
#include "linear/linear_fit.hpp"
#include "linear/linear_outer.hpp"
#include "network/network_fit.hpp"
#include "poses/joint_poses.hpp"
#include "samples/influence.hpp"

#include <algorithm>

namespace gloam {
namespace {

// What is traced for the linear fit, and as much again for the mixes. Twice the points lower the
// visible error by about 1%: what is left is that of the blend and the mesh, and not noise.
constexpr double points_per_vertex = 32.0;
constexpr double points_per_delta = 2.6;
constexpr double points_per_part = 4.0;
/// The deltas of a coarser face get the points of one with this many vertices.
constexpr double usual_face_vertices = 8'000;
constexpr double linear_poses_per_target = 30.0;
constexpr double min_linear_poses = 200.0;
constexpr double network_poses_per_target = 50.0;
constexpr double min_network_poses = 400.0;
constexpr std::size_t probed_expressions = 24;
/// Without the visible fit, the networks have no samples from it, and also learn hidden vertices.
constexpr double plain_mix_points = 3.0;

constexpr double joint_points_per_vertex = 0.045; ///< In each pose.
constexpr std::size_t probed_joint_poses = 64;

/// What to trace for one fit.
struct SamplingPlan {
  /// The poses of a round, from the shares of the whole that are done before it and after it.
  std::function<std::vector<TrainingPose>(double, double)> poses;
  std::vector<double> rounds; ///< The share that is done after each.
  double points = 0.0;
  std::size_t channels = 1;
};

void trace_plan(const SamplingPlan& plan, const Progress& progress, SampleSet& samples) {
  double done = 0.0;
  for (const double end : plan.rounds) {
    samples.add_round(plan.poses(done, end), (end - done) * plan.points, plan.channels,
                      part_of(progress, done, end));
    done = end;
  }
}

void add_networks(const SurfaceMesh& mesh, const SampleSet& samples, const VertexTable& influence,
                  const InputList& inputs, const Progress& progress, Occlusion& occlusion) {
  std::ranges::move(fit_networks(mesh, samples, influence, inputs, *occlusion.settings, progress),
                    std::back_inserter(occlusion.corrections.networks));
}

VertexTable side_by_side(const VertexTable& left, const VertexTable& right, std::size_t vertices) {
  VertexTable both(vertices, left.columns() + right.columns());
  for (std::size_t vertex = 0; vertex < vertices; ++vertex)
    std::ranges::copy(right[vertex], std::ranges::copy(left[vertex], both[vertex].begin()).out);
  return both;
}

} // namespace

BakeStatistics fit_expressions(const Character& character, TracedScene& scene,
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
  const auto parts = static_cast<double>(expressions.parts());
  const bool mixes = settings.mixes && targets + parts > 0;
  const bool visible = settings.fit == Fit::visible;
  const double linear_share = !visible ? 0.0 : mixes ? 0.4 : 1.0;
  SampleSet samples(
      character, occlusion, scene, mesh, influence,
      {settings.fit, visible && targets > 0 ? std::optional(character.forward) : std::nullopt});
  const double points =
      sampling_size(mesh, settings) * (points_per_vertex + points_per_part * parts) +
      sampling_size(mesh, settings, usual_face_vertices) * points_per_delta * targets;
  const auto adaptive_poses = [&](double count, Hiding hiding) {
    return [&, count, hiding](double from, double to) {
      return expressions.training_poses(static_cast<std::size_t>((to - from) * count),
                                        samples.pose_errors(), hiding, random);
    };
  };
  BakeStatistics work;
  if (visible) {
    trace_plan(
        {adaptive_poses(std::max(min_linear_poses, linear_poses_per_target * (targets + parts)),
                        Hiding::one_part),
         {0.15, 0.4, 1.0},
         points,
         channel_count(settings)},
        part_of(progress, 0.0, 0.8 * linear_share), samples);
    put_tables(fit_linear(mesh, samples, influence, plain, settings,
                          part_of(progress, 0.8 * linear_share, linear_share)),
               scene, occlusion);
  }
  if (visible && mixes) {
    work = fit_outer_weights(character, scene, mesh, expressions, influence,
                             part_of(progress, linear_share, linear_share), occlusion);
    samples.update_drawn_values();
  }
  if (mixes) {
    const double poses =
        settings.mix_poses > 0
            ? settings.mix_poses
            : std::max(min_network_poses, network_poses_per_target * (targets + parts));
    trace_plan({adaptive_poses(poses, Hiding::any_parts),
                {0.4, 1.0},
                visible ? points : plain_mix_points * points},
               part_of(progress, linear_share, 0.85), samples);
    add_networks(mesh, samples, influence, InputList(character), part_of(progress, 0.85, 1.0),
                 occlusion);
  }
  add_work(samples.statistics(), work);
  return work;
}

// After Kontkanen and Aila, "Ambient Occlusion for Animated Characters", 2006. Their function of
// the joints is linear; a network also learns where limbs meet.
BakeStatistics fit_joints(const Character& character, TracedScene& scene, std::vector<Clip> clips,
                          const WarningCallback& warn, const Progress& progress,
                          Occlusion& occlusion) {
  const BakeSettings& settings = *occlusion.settings;
  const SkeletonSampler skeleton(scene.world(), settings, std::move(clips));
  if (skeleton.joints().empty()) {
    if (warn)
      warn("no joint or animated node moves one part of the model against another, so there are "
           "no joint corrections to bake");
    return {};
  }
  const ExpressionSampler expressions(character, occlusion);
  const JointPoses poses(scene.world(), skeleton, expressions, settings.seed);
  occlusion.corrections.joints = poses.inputs().joints();
  add_contact_shadows(scene, skeleton, occlusion);

  const SurfaceMesh mesh(scene);
  const std::vector<TrainingPose> probed = poses.training_poses(0, probed_joint_poses, {});
  const VertexTable influence = side_by_side(
      target_influence(scene, mesh, settings, tables_of(occlusion, scene)[0], probed),
      joint_influence(scene, mesh, settings, skeleton.rig(), skeleton.joints(), probed),
      mesh.vertex_count());
  SampleSet samples(character, occlusion, scene, mesh, {}, {});
  const auto at = [&](double share) { return static_cast<std::size_t>(share * poses.size()); };
  trace_plan({[&](double from, double to) {
                return poses.training_poses(at(from), at(to), samples.pose_errors());
              },
              {0.08, 0.3, 1.0},
              sampling_size(mesh, settings) * joint_points_per_vertex * poses.size()},
             part_of(progress, 0.0, 0.75), samples);
  add_networks(mesh, samples, influence, poses.inputs(), part_of(progress, 0.75, 1.0), occlusion);
  return samples.statistics();
}

} // namespace gloam
