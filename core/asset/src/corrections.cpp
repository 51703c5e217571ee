// Runs the evaluator's kernels on a bake's corrections.
#include <internal/blend.hpp>
#include <internal/contacts.hpp>
#include <internal/removable.hpp>

#include <gloam/evaluate_kernels.h>

#include <glm/gtc/type_ptr.hpp>
#include <glm/matrix.hpp>

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

gloam_numbers float_view(const std::vector<float>& numbers) {
  return {numbers.data(), numbers.size(), sizeof(float), 1.0F};
}

void add_mix_patches(const Occlusion& occlusion, std::span<const float> weights,
                     std::span<float> values) {
  const std::vector<float> linear = linear_occlusion(occlusion, weights);
  std::vector<float> work;
  for (const MixPatch& patch : occlusion.corrections.mixes) {
    const gloam_mix_patch view{patch.vertices.data(),
                               patch.vertices.size(),
                               patch.onsets.data(),
                               patch.targets.size(),
                               float_view(patch.hidden),
                               float_view(patch.levels),
                               float_view(patch.gates),
                               patch.floor,
                               patch.noise};
    work.resize(gloam_mix_work_floats(&view));
    std::ranges::transform(patch.targets, work.begin(),
                           [&](std::size_t target) { return weights[target]; });
    gloam_add_mix_patch(&view, work.data(), linear.data(), values.data());
  }
}

void add_networks(const Corrections& corrections, std::span<const float> weights, const Pose& pose,
                  CorrectionChoice choice, std::span<float> values) {
  const std::vector<float> inputs = joint_inputs(corrections.joints, pose);
  const std::vector<float> hidden = part_inputs(corrections.parts, pose);
  std::vector<float> work;
  for (const CorrectionNetwork& network : corrections.networks) {
    if (!(network.joint_inputs.empty() ? choice.mixes : choice.joints))
      continue;
    const std::size_t weight_count = network.targets.size() + network.parts.size();
    gloam_network view{network.vertices.data(),
                       network.vertices.size(),
                       weight_count,
                       weight_count + network.joint_inputs.size(),
                       network.layers.size(),
                       {},
                       float_view(network.output),
                       network.onsets.data(),
                       network.onsets.size()};
    std::ranges::transform(network.layers, view.layers, float_view);
    work.resize(gloam_network_work_floats(&view));
    auto next = work.begin();
    for (const std::size_t target : network.targets)
      *next++ = weights[target];
    for (const std::size_t part : network.parts)
      *next++ = hidden[part];
    for (const std::uint32_t input : network.joint_inputs)
      *next++ = inputs[input];
    gloam_add_network(&view, work.data(), values.data());
  }
}

void add_part_deltas(const Corrections& corrections, const Pose& pose, std::span<float> values) {
  const std::vector<float> hidden = part_inputs(corrections.parts, pose);
  for (const PartDeltas& term : corrections.part_deltas)
    if (std::ranges::all_of(term.parts, [&](std::size_t part) { return hidden[part] > 0.0F; }))
      for (std::size_t entry = 0; entry < term.vertices.size(); ++entry)
        values[term.vertices[entry]] += term.deltas[entry];
}

GLOAM_VECTORISED void run_contacts(const gloam_contacts& view, std::uint32_t hidden, float* work,
                                   float* values, float* shadows) {
  gloam_add_contacts(&view, hidden, work, values, shadows);
}

template <typename Record>
void point_at(const std::vector<std::byte>& bytes, const Record*& records, std::uint32_t& count) {
  records = reinterpret_cast<const Record*>(bytes.data());
  count = static_cast<std::uint32_t>(bytes.size() / sizeof(Record));
}

void add_clip(const ClipCorrection& clip, double time, float factor, std::span<float> values) {
  static_assert(sizeof(ClipKey) == 8 && offsetof(ClipKey, value) == 4);
  const gloam_moment moment = gloam_find_moment(
      clip.times.data(), static_cast<std::uint32_t>(clip.times.size()), static_cast<float>(time));
  for (std::size_t entry = 0; entry < clip.vertices.size(); ++entry) {
    const gloam_numbers keys{clip.keys[entry].data(), clip.keys[entry].size(), sizeof(ClipKey), 1};
    values[clip.vertices[entry]] += factor * gloam_interpolate_keys(&keys, &moment);
  }
}

} // namespace

glm::dmat4 local_transform(const Pose& pose, std::size_t node, std::optional<std::size_t> parent) {
  if (!parent)
    return pose.world[node];
  if (node < pose.local.size() && !std::isnormal(glm::determinant(pose.world[*parent])))
    return pose.local[node];
  return glm::inverse(pose.world[*parent]) * pose.world[node];
}

std::vector<float> joint_inputs(std::span<const JointInput> joints, const Pose& pose) {
  std::vector<float> inputs(GLOAM_JOINT_INPUTS * joints.size());
  for (std::size_t index = 0; index < joints.size(); ++index) {
    const JointInput& joint = joints[index];
    // Without Pose::local, a parent of scale 0 gives NaN, which the kernel takes for rest.
    const glm::mat4x3 local(local_transform(pose, joint.node, joint.parent));
    gloam_joint_inputs(glm::value_ptr(joint.inverse_rest), glm::value_ptr(local), joint.low.data(),
                       joint.high.data(), &inputs[GLOAM_JOINT_INPUTS * index]);
  }
  return inputs;
}

gloam_contacts view_of(const ContactShadows& contacts) {
  gloam_contacts view{};
  point_at(contacts.bones, view.bones, view.bone_count);
  point_at(contacts.casters, view.casters, view.caster_count);
  point_at(contacts.blocks, view.blocks, view.block_count);
  point_at(contacts.receivers, view.receivers, view.receiver_count);
  view.cells = contacts.cells.data();
  view.cell_count = static_cast<std::uint32_t>(contacts.cells.size());
  return view;
}

void add_contacts(const ContactShadows& contacts, const Corrections& corrections, const Pose& pose,
                  std::span<float> values, std::span<float> shadows) {
  const gloam_contacts view = view_of(contacts);
  std::vector<float> work(gloam_contact_work_floats(&view));
  for (std::size_t bone = 1; bone < view.bone_count; ++bone) {
    const JointInput& joint = corrections.joints[contacts.joints[bone - 1]];
    const glm::mat4x3 local(local_transform(pose, joint.node, joint.parent));
    std::copy_n(glm::value_ptr(local), 12, &work[12 * bone]);
  }
  // During a bake, the parts are the last targets.
  const std::vector<float> hidden =
      corrections.parts.empty() ? pose.weights : part_inputs(corrections.parts, pose);
  run_contacts(view, gloam_hidden_parts(hidden.data(), hidden.size()), work.data(),
               values.empty() ? nullptr : values.data(),
               shadows.empty() ? nullptr : shadows.data());
}

void add_corrections(const Occlusion& occlusion, const Pose& pose, CorrectionChoice choice,
                     std::span<float> values, std::span<float> shadows) {
  const Corrections& corrections = occlusion.corrections;
  std::vector<float> weights = pose.weights;
  for (float& weight : weights)
    weight = std::clamp(weight, 0.0F, 1.0F);
  if (choice.mixes)
    add_part_deltas(corrections, pose, values);
  if (choice.mixes && !corrections.mixes.empty())
    add_mix_patches(occlusion, weights, values);
  if (choice.joints)
    for (const ContactShadows& contacts : corrections.contacts)
      add_contacts(contacts, corrections, pose, values, shadows);
  add_networks(corrections, weights, pose, choice, values);
  for (const ClipCorrection& clip : corrections.clips) {
    if (choice.clips && clip.clip == pose.clip)
      add_clip(clip, pose.time, 1.0F - pose.fade, values);
    if (choice.clips && clip.clip == pose.fade_clip)
      add_clip(clip, pose.fade_time, pose.fade, values);
  }
}

} // namespace gloam
