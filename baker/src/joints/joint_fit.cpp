// Occlusion as a function of the joints' local transforms, after Kontkanen and Aila, "Ambient
// Occlusion for Animated Characters", 2006. Their function is linear; here a patch of the surface
// has a small MLP, which also learns where limbs meet.
#include "joints/joint_fit.hpp"

#include "joints/skeleton_sampler.hpp"
#include "visible/expression_sampler.hpp"
#include "visible/influence.hpp"
#include "visible/linear_tables.hpp"
#include "visible/network_fit.hpp"

#include <internal/blend.hpp>

#include <tbb/parallel_for.h>

#include <algorithm>

namespace gloam {
namespace {

// A network's error falls with the number of poses far more than with the samples in each.
constexpr std::size_t poses_per_joint = 200;
constexpr std::size_t min_joint_poses = 600;
constexpr std::size_t max_joint_poses = 6000;
constexpr double joint_points_per_vertex = 0.045; ///< In each pose.
constexpr std::size_t probed_joint_poses = 64;

/// An input that varies by less, about a degree, is left out.
constexpr float min_input_range = 0.02F;

constexpr std::size_t first_translation_input = 9;

/// Sets the range of each input over all poses. Returns for each input the factor that brings
/// it to about the size of a rotation matrix's entries.
std::vector<float> set_input_ranges(const World& world, std::span<const std::vector<float>> inputs,
                                    std::vector<JointInput>& joints) {
  std::vector<float> scales;
  for (JointInput& joint : joints) {
    // A twentieth of the model, in the joint's own units.
    const glm::dmat4 inverse_rest(joint.inverse_rest);
    const double volume = (joint.parent ? glm::determinant(world.pose.world[*joint.parent]) : 1.0) /
                          glm::determinant(inverse_rest);
    const auto length =
        static_cast<float>(0.05 * world.size / world.scale / std::cbrt(std::abs(volume)));
    const glm::dmat4 at_rest = inverse_rest * local_transform(world.pose, joint.node, joint.parent);
    for (std::size_t entry = 0; entry < inputs_per_joint; ++entry) {
      float low = 0.0F;
      float high = 0.0F;
      for (const std::vector<float>& pose : inputs) {
        low = std::min(low, pose[scales.size()]);
        high = std::max(high, pose[scales.size()]);
      }
      // A hidden joint is smaller than its reference. The clamp keeps its inputs 0 at rest.
      if (const int axis = static_cast<int>(entry / 4);
          entry % 4 == 0 && at_rest[axis][axis] < 0.999)
        low = 0.0F;
      const float extent = std::max(-low, high);
      const float scale = entry < first_translation_input ? 2.0F / std::max(extent, 2.0F)
                                                          : 1.0F / std::max(extent, length);
      const bool varies = extent * scale > min_input_range;
      joint.low[entry] = varies ? low : 0.0F;
      joint.high[entry] = varies ? high : 0.0F;
      scales.push_back(varies ? scale : 0.0F);
    }
  }
  return scales;
}

std::vector<JointInput> unbounded_joints(const SkeletonSampler& skeleton) {
  std::vector<JointInput> joints;
  for (const std::size_t node : skeleton.joints())
    joints.push_back({node, skeleton.rig().parents[node],
                      glm::mat4x3(glm::inverse(skeleton.reference_transform(node)))});
  return joints;
}

struct JointPoses {
  std::vector<JointInput> joints;
  std::vector<float> scales; ///< Of each joint input, as the poses have it.
  std::vector<TrainingPose> poses;
};

/// Every second pose has an expression too, and the others the default weights. The poses refer to
/// the arguments.
JointPoses draw_joint_poses(const World& world, const SkeletonSampler& skeleton,
                            const ExpressionSampler& expressions, std::uint64_t seed) {
  const Character& character = *world.character;
  const auto expression_at = [&expressions, seed](std::size_t index) {
    Random random(seed + 1, index);
    return index % 2 == 0 ? expressions.draw(random) : expressions.defaults();
  };
  const auto pose_at = [&character, &skeleton, expression_at, seed](std::size_t index) {
    Random random(seed + 2, index);
    return pose_of(character, skeleton.draw(random), expression_at(index));
  };
  const auto count =
      std::clamp(poses_per_joint * skeleton.joints().size(), min_joint_poses, max_joint_poses);
  std::vector<JointInput> joints = unbounded_joints(skeleton);
  std::vector<std::vector<float>> raw_inputs(count);
  tbb::parallel_for(std::size_t{0}, count, [&](std::size_t index) {
    const Pose pose = pose_at(index);
    for (const JointInput& joint : joints) {
      const glm::dmat4 offset =
          glm::dmat4(joint.inverse_rest) * local_transform(pose, joint.node, joint.parent) -
          glm::dmat4(1.0);
      for (int entry = 0; entry < static_cast<int>(inputs_per_joint); ++entry)
        raw_inputs[index].push_back(static_cast<float>(offset[entry / 3][entry % 3]));
    }
  });
  std::vector<float> scales = set_input_ranges(world, raw_inputs, joints);
  std::vector<TrainingPose> poses(count);
  tbb::parallel_for(std::size_t{0}, count, [&](std::size_t index) {
    poses[index] = {.inputs = inputs_of(expression_at(index)),
                    .make = std::bind_front(pose_at, index)};
    const std::vector<float> inputs = joint_inputs(joints, pose_at(index));
    for (std::size_t input = 0; input < inputs.size(); ++input)
      if (inputs[input] != 0.0F)
        poses[index].inputs.push_back({static_cast<std::uint32_t>(character.targets.size() + input),
                                       inputs[input] * scales[input]});
  });
  return {std::move(joints), std::move(scales), std::move(poses)};
}

VertexTable side_by_side(const VertexTable& left, const VertexTable& right, std::size_t vertices) {
  VertexTable both(vertices, left.columns() + right.columns());
  for (std::size_t vertex = 0; vertex < vertices; ++vertex)
    std::ranges::copy(right[vertex], std::ranges::copy(left[vertex], both[vertex].begin()).out);
  return both;
}

/// Moves the inputs' scales into the networks, which then take the inputs as they are.
void fold_input_scales(std::span<const float> scales, std::vector<CorrectionNetwork>& networks) {
  for (CorrectionNetwork& network : networks) {
    std::vector<float>& layer = network.layers.front();
    const std::size_t units =
        layer.size() / (network.targets.size() + network.joint_inputs.size() + 1);
    for (std::size_t input = 0; input < network.joint_inputs.size(); ++input)
      for (float& weight :
           std::span(layer).subspan((network.targets.size() + input) * units, units))
        weight *= scales[network.joint_inputs[input]];
  }
}

} // namespace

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
  auto [joints, scales, poses] =
      draw_joint_poses(scene.world(), skeleton, expressions, settings.seed);
  const std::size_t count = poses.size();

  const SurfaceMesh mesh(scene);
  const auto probed = std::span(poses).first(probed_joint_poses);
  const VertexTable influence = side_by_side(
      target_influence(scene, mesh, settings, tables_of(occlusion, scene)[0], probed),
      joint_influence(scene, mesh, settings, skeleton.rig(), skeleton.joints(), probed),
      mesh.vertex_count());
  SampleSet samples(character, occlusion, scene, mesh, {}, std::nullopt);
  const double points = sampling_size(mesh, settings) * joint_points_per_vertex * count;
  constexpr double sampling_share = 0.75;
  constexpr std::array rounds{0.0, 0.08, 0.3, 1.0};
  for (std::size_t round = 1; round < rounds.size(); ++round) {
    const auto at = [&](double share) {
      return poses.begin() + static_cast<std::ptrdiff_t>(share * count);
    };
    samples.add_round(
        {at(rounds[round - 1]), at(rounds[round])}, points * (rounds[round] - rounds[round - 1]),
        false,
        part_of(progress, sampling_share * rounds[round - 1], sampling_share * rounds[round]));
  }
  std::vector<CorrectionNetwork> networks =
      fit_networks(mesh, samples, influence, character.targets.size(), settings.seed,
                   part_of(progress, sampling_share, 1.0));
  fold_input_scales(scales, networks);
  std::ranges::move(networks, std::back_inserter(occlusion.corrections.networks));
  occlusion.corrections.joints = std::move(joints);
  return samples.statistics();
}

} // namespace gloam
