#include "bake/unfollowed.hpp"

#include <baker/outer_weights.hpp>
#include <internal/glob.hpp>
#include <internal/names.hpp>
#include <internal/skeleton.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace gloam {
namespace {

constexpr int compared_frames = 16; ///< Of each clip.
constexpr float max_weight_disagreement = 0.1F;

void warn_of_faded_materials(const Character& character, const BakeSettings& settings,
                             const WarningCallback& warn) {
  const std::vector<Surface> surfaces = surfaces_of(character);
  const std::vector<bool> ignored = select_surfaces(settings.ignored, character);
  const std::vector<bool> receive_only = select_surfaces(settings.receive_only, character);
  const std::vector<bool> removable = select_surfaces(settings.removable, character);
  std::vector<std::string> expressions;
  std::vector<std::string> parts;
  for (const FacialExpression& expression : character.expressions) {
    for (std::size_t index = 0; index < surfaces.size(); ++index) {
      const std::optional<std::size_t> material = primitive_of(character, surfaces[index]).material;
      if (ignored[index] || receive_only[index] || removable[index] || !material ||
          std::ranges::count(expression.faded_materials, *material) == 0)
        continue;
      expressions.push_back(expression.name);
      const std::string& name = character.materials[*material].name;
      parts.push_back(name.empty() ? character.nodes[surfaces[index].node].name : name);
    }
  }
  if (!parts.empty())
    warn(fmt::format("the expressions {} change the opacity of {}, which the occlusion cannot "
                     "follow; --removable GLOB takes the shadow of a clear part away, and "
                     "--receive-only GLOB keeps it from casting any",
                     quoted_list(expressions), quoted_list(parts)));
}

/// A part that is a point in the baked pose has no area to sample, and its vertices are welded.
void warn_of_collapsed_nodes(const Character& character, const BakeSettings& settings,
                             const WarningCallback& warn) {
  const LocalPose base = make_local_pose(character, settings.pose.value_or(PoseRequest()));
  std::vector<std::string> names;
  for (const Clip& clip : character.clips)
    for (const Channel& channel : clip.channels)
      if (channel.property == Property::scale &&
          base.nodes[channel.node].parts.scale == glm::dvec3(0.0) && moves_node(channel, base))
        names.push_back(character.nodes[channel.node].name);
  if (!names.empty())
    warn(fmt::format("the nodes {} have scale 0 in the baked pose; once shown, their parts can "
                     "shade others but get little shade themselves. For that, bake a frame that "
                     "shows them, with --clip NAME --time T",
                     quoted_list(names)));
}

/// The targets that the file gives different weights on different nodes at one time.
std::vector<std::string> disputed_targets(const Character& character) {
  std::vector<PoseRequest> requests(1);
  for (const Clip& clip : character.clips)
    if (std::ranges::count(clip.channels, Property::weights, &Channel::property) > 0)
      for (int frame = 0; frame <= compared_frames; ++frame)
        requests.push_back(
            {.clip = clip.name, .time = duration_of(clip) * frame / compared_frames});
  std::vector<std::string> names;
  for (const PoseRequest& request : requests) {
    const Pose pose = make_pose(character, request);
    for (std::size_t node = 0; node < character.nodes.size(); ++node)
      for (std::size_t slot = 0; slot < pose.node_weights[node].size(); ++slot)
        if (const std::size_t target = character.meshes[*character.nodes[node].mesh].targets[slot];
            std::abs(pose.node_weights[node][slot] - pose.weights[target]) >
            max_weight_disagreement)
          names.push_back(character.targets[target]);
  }
  return names;
}

} // namespace

void warn_of_unfollowed_poses(const Character& character, const BakeSettings& settings,
                              const WarningCallback& warn) {
  if (!warn)
    return;
  warn_of_faded_materials(character, settings, warn);
  warn_of_collapsed_nodes(character, settings, warn);
  if (settings.pose || !settings.clips.empty())
    return;
  if (const std::vector<std::string> names = disputed_targets(character); !names.empty())
    warn(fmt::format("the file gives {} different weights on different meshes, but a name is baked "
                     "as one target; rename them, or bake the clips with --clip",
                     quoted_list(names)));
  std::vector<std::string> names;
  for (const OuterWeight& stretch : outer_weights(character))
    names.push_back(character.targets[stretch.target]);
  if (!names.empty() && !(settings.fit == Fit::visible && settings.mixes))
    warn(fmt::format("the file takes {} below 0 or above 1, where the occlusion is only "
                     "extrapolated; --best fits that range too",
                     quoted_list(names)));
}

} // namespace gloam
