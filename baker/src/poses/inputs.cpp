#include "poses/inputs.hpp"

#include "scene/removable.hpp"

#include <internal/blend.hpp>

#include <Eigen/Core>
#include <tbb/parallel_for.h>

#include <algorithm>

namespace gloam {
namespace {

/// An input that varies by less, about a degree, is left out.
constexpr float min_input_range = 0.02F;

// An input is kept if what it adds reaches the first, or the second's share of its joint's most.
constexpr float min_novelty = 0.03F;
constexpr float min_novelty_share = 0.35F;

constexpr std::size_t inputs_per_joint = std::tuple_size_v<decltype(JointInput::low)>;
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

/// For each input, the RMS of what the joint's stronger inputs do not tell of it, by a pivoted
/// Cholesky factorisation. A hinge has two entries that matter, and a small turn has three.
std::vector<float> novelties_of(std::span<const std::vector<float>> inputs,
                                std::span<const float> scales) {
  using JointSquare = Eigen::Matrix<float, inputs_per_joint, inputs_per_joint>;
  using JointColumn = Eigen::Matrix<float, inputs_per_joint, 1>;
  std::vector<float> novelties(scales.size());
  for (std::size_t first = 0; first < scales.size(); first += inputs_per_joint) {
    JointSquare moments = JointSquare::Zero();
    for (const std::vector<float>& pose : inputs) {
      const JointColumn scaled =
          JointColumn::Map(&pose[first]).cwiseProduct(JointColumn::Map(&scales[first]));
      moments += scaled.lazyProduct(scaled.transpose()) / static_cast<float>(inputs.size());
    }
    for (Eigen::Index entry = 0; moments.diagonal().maxCoeff(&entry) > 1e-6F;) {
      novelties[first + entry] = std::sqrt(moments(entry, entry));
      const JointColumn told = moments.col(entry) / novelties[first + entry];
      moments -= told.lazyProduct(told.transpose());
      moments.row(entry).setZero();
      moments.col(entry).setZero();
    }
  }
  return novelties;
}

} // namespace

PoseInputs inputs_of(const Expression& expression) {
  PoseInputs inputs;
  for (std::uint32_t target = 0; target < expression.size(); ++target)
    if (expression[target] != 0.0F)
      inputs.push_back({target, expression[target]});
  return inputs;
}

InputList::InputList(const Character& character)
    : targets_(character.targets.size()), first_part_(first_hiding_target(character)) {}

void InputList::add_joints(const World& world, std::vector<JointInput> joints, std::size_t count,
                           const std::function<Pose(std::size_t)>& pose_at) {
  joints_ = std::move(joints);
  std::vector<std::vector<float>> unclamped(count);
  tbb::parallel_for(std::size_t{0}, count, [&](std::size_t index) {
    const Pose pose = pose_at(index);
    for (const JointInput& joint : joints_) {
      const glm::dmat4 offset =
          glm::dmat4(joint.inverse_rest) * local_transform(pose, joint.node, joint.parent) -
          glm::dmat4(1.0);
      for (int entry = 0; entry < static_cast<int>(inputs_per_joint); ++entry)
        unclamped[index].push_back(static_cast<float>(offset[entry / 3][entry % 3]));
    }
  });
  scales_ = set_input_ranges(world, unclamped, joints_);
  novelties_ = novelties_of(unclamped, scales_);
}

bool InputList::is_telling(std::size_t input, float strength) const {
  if (input < targets_)
    return true;
  const std::size_t entry = input - targets_;
  const auto own =
      std::span(novelties_).subspan(entry - entry % inputs_per_joint, inputs_per_joint);
  return strength * novelties_[entry] > min_novelty ||
         novelties_[entry] > min_novelty_share * std::ranges::max(own);
}

std::size_t InputList::source_of(std::size_t input) const {
  return input < targets_ ? input : targets_ + (input - targets_) / inputs_per_joint;
}

PoseInputs InputList::of(const Expression& expression, const Pose& pose) const {
  PoseInputs inputs = inputs_of(expression);
  const std::vector<float> entries = joint_inputs(joints_, pose);
  for (std::size_t entry = 0; entry < entries.size(); ++entry)
    if (entries[entry] != 0.0F)
      inputs.push_back(
          {static_cast<std::uint32_t>(targets_ + entry), entries[entry] * scales_[entry]});
  return inputs;
}

float InputList::clamped(const PoseInput& input) const {
  return input.index < targets_ ? std::clamp(input.value, 0.0F, 1.0F) : input.value;
}

float InputList::add_to(CorrectionNetwork& network, std::size_t input) const {
  if (input < targets_) {
    network.targets.push_back(input);
    return 1.0F;
  }
  network.joint_inputs.push_back(static_cast<std::uint32_t>(input - targets_));
  return scales_[input - targets_];
}

} // namespace gloam
