#include <internal/blend.hpp>
#include <internal/contacts.hpp>
#include <internal/occlusion_maps.hpp>

#include <gloam/error.hpp>
#include <gloam/evaluate_kernels.h>
#include <internal/light.hpp>

#include <glm/gtc/type_ptr.hpp>

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

bool fits_vertices(const OcclusionDeltas& target, std::size_t vertex_count) {
  return target.vertices.size() == target.deltas.size() &&
         std::ranges::adjacent_find(target.vertices, std::greater_equal()) ==
             target.vertices.end() &&
         (target.vertices.empty() || target.vertices.back() < vertex_count);
}

bool has_finite_w(const std::vector<glm::vec4>& values) {
  return std::ranges::all_of(values, [](const glm::vec4& value) { return std::isfinite(value.w); });
}

bool all_below(const auto& indices, std::size_t end) {
  return std::ranges::all_of(indices, [&](std::size_t index) { return index < end; });
}

bool is_matrix(std::span<const float> numbers, std::size_t rows, std::size_t columns) {
  return rows > 0 && columns > 0 && numbers.size() == rows * columns &&
         std::ranges::all_of(numbers, [](float number) { return std::isfinite(number); });
}

bool mix_fits(const MixPatch& patch, std::size_t targets, std::size_t vertices) {
  const std::size_t units = patch.hidden.size() / (patch.targets.size() + 1);
  return all_below(patch.vertices, vertices) && all_below(patch.targets, targets) &&
         is_matrix(patch.onsets, patch.targets.size(), 1) &&
         std::ranges::min(patch.onsets) >= 0.0F && std::isfinite(patch.floor) &&
         std::isfinite(patch.noise) && is_matrix(patch.hidden, patch.targets.size() + 1, units) &&
         is_matrix(patch.levels, units + 1, patch.vertices.size()) &&
         is_matrix(patch.gates, units + 1, patch.vertices.size());
}

bool clip_fits(const ClipCorrection& clip, std::size_t clips, std::size_t vertices) {
  const std::size_t count = clip.times.size();
  const auto spans_clip = [&](const std::vector<ClipKey>& keys) {
    return !keys.empty() && keys.front().time == 0 && keys.back().time == count - 1 &&
           std::ranges::adjacent_find(keys, std::greater_equal(), &ClipKey::time) == keys.end() &&
           std::ranges::all_of(keys, [](const ClipKey& key) { return std::isfinite(key.value); });
  };
  return clip.clip < clips && count >= 2 && is_matrix(clip.times, count, 1) &&
         std::ranges::adjacent_find(clip.times, std::greater_equal()) == clip.times.end() &&
         all_below(clip.vertices, vertices) && clip.keys.size() == clip.vertices.size() &&
         std::ranges::all_of(clip.keys, spans_clip);
}

bool joint_fits(const JointInput& joint, std::size_t nodes) {
  return joint.node < nodes && (!joint.parent || *joint.parent < nodes) &&
         is_matrix({glm::value_ptr(joint.inverse_rest), GLOAM_JOINT_INPUTS}, 4, 3) &&
         is_matrix(joint.low, 4, 3) && std::ranges::max(joint.low) <= 0.0F &&
         is_matrix(joint.high, 4, 3) && std::ranges::min(joint.high) >= 0.0F;
}

bool network_fits(const CorrectionNetwork& network, std::size_t targets, std::size_t joints,
                  std::size_t vertices) {
  const std::size_t weights = network.targets.size() + network.parts.size();
  std::size_t count = weights + network.joint_inputs.size();
  for (const std::vector<float>& layer : network.layers) {
    const std::size_t units = layer.size() / (count + 1);
    if (!is_matrix(layer, count + 1, units))
      return false;
    count = units;
  }
  const bool onsets_fit = network.onsets.empty() || (is_matrix(network.onsets, weights, 1) &&
                                                     std::ranges::min(network.onsets) >= 0.0F);
  return onsets_fit && !network.layers.empty() && network.layers.size() <= GLOAM_MAX_LAYERS &&
         is_matrix(network.output, count, network.vertices.size()) &&
         all_below(network.vertices, vertices) && all_below(network.targets, targets) &&
         all_below(network.joint_inputs, GLOAM_JOINT_INPUTS * joints);
}

bool parts_fit(const Occlusion& occlusion, std::size_t vertices) {
  const Corrections& all = occlusion.corrections;
  const auto part = [&](const RemovablePart& one) {
    return !one.surfaces.empty() && all_below(one.surfaces, occlusion.surfaces.size());
  };
  const auto term = [&](const PartDeltas& one) {
    return all_below(one.parts, all.parts.size()) && all_below(one.vertices, vertices) &&
           std::ranges::adjacent_find(one.vertices, std::greater_equal()) == one.vertices.end() &&
           is_matrix(one.deltas, one.vertices.size(), 1);
  };
  const auto network = [&](const CorrectionNetwork& one) {
    return all_below(one.parts, all.parts.size());
  };
  return std::ranges::all_of(all.parts, part) && std::ranges::all_of(all.part_deltas, term) &&
         std::ranges::all_of(all.networks, network);
}

bool contacts_fit(const ContactShadows& contacts, std::size_t joints, std::size_t vertices) {
  const gloam_contacts view = view_of(contacts);
  return contacts.joints.size() + 1 == view.bone_count && all_below(contacts.joints, joints) &&
         gloam_contacts_fit(&view, vertices) != 0;
}

} // namespace

bool corrections_fit(const Character& character, const Occlusion& occlusion) {
  const std::size_t vertices = count_vertices(occlusion);
  const std::size_t targets = character.targets.size();
  const Corrections& all = occlusion.corrections;
  const std::size_t joint_count = all.joints.size();
  const auto mix = [&](const MixPatch& one) { return mix_fits(one, targets, vertices); };
  const auto clip = [&](const ClipCorrection& one) {
    return clip_fits(one, character.clips.size(), vertices);
  };
  const auto joint = [&](const JointInput& one) { return joint_fits(one, character.nodes.size()); };
  const auto network = [&](const CorrectionNetwork& one) {
    return network_fits(one, targets, joint_count, vertices);
  };
  const auto contacts = [&](const ContactShadows& one) {
    return contacts_fit(one, joint_count, vertices);
  };
  return parts_fit(occlusion, vertices) && std::ranges::all_of(all.contacts, contacts) &&
         std::ranges::all_of(all.mixes, mix) && std::ranges::all_of(all.clips, clip) &&
         std::ranges::all_of(all.joints, joint) && std::ranges::all_of(all.networks, network) &&
         light_fits(occlusion);
}

void check_bake(const Character& character, const Occlusion& occlusion) {
  const std::vector<Surface> surfaces = surfaces_of(character);
  bool fits = surfaces.size() == occlusion.surfaces.size();
  for (std::size_t index = 0; fits && index < surfaces.size(); ++index) {
    const SurfaceOcclusion& surface = occlusion.surfaces[index];
    fits = surface.rest.size() == primitive_of(character, surfaces[index]).positions.size() &&
           has_finite_w(surface.rest);
    std::size_t least_target = 0;
    for (const OcclusionDeltas& target : surface.targets) {
      fits = fits && target.target >= least_target && target.target < character.targets.size() &&
             fits_vertices(target, surface.rest.size()) && has_finite_w(target.deltas);
      least_target = target.target + 1;
    }
  }
  if (!fits || !corrections_fit(character, occlusion) || !maps_fit(character, occlusion))
    throw Error(ErrorKind::argument,
                "the occlusion does not fit the character; use a bake of document.character()");
}

} // namespace gloam
