#include <internal/removable.hpp>

#include <internal/glob.hpp>
#include <internal/names.hpp>
#include <internal/skeleton.hpp>
#include <internal/surface_visibility.hpp>

#include <gloam/error.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace gloam {

std::vector<bool> hidden_surfaces(const Character& character, const Pose& pose,
                                  std::span<const float> opacities) {
  const bool hides_nodes = std::ranges::any_of(character.nodes, &Node::hidden);
  const Parents parents = hides_nodes ? parents_of(character) : Parents();
  std::vector<bool> hidden;
  for (const Surface& surface : surfaces_of(character)) {
    bool is_hidden =
        !is_skinned(character, surface) && glm::dmat3(pose.world[surface.node]) == glm::dmat3(0.0);
    for (std::optional node = surface.node; hides_nodes && node; node = parents[*node])
      is_hidden = is_hidden || character.nodes[*node].hidden;
    if (const std::optional<std::size_t> index = primitive_of(character, surface).material) {
      const Material& material = character.materials[*index];
      const float opacity = opacities.empty() ? material.base_color.a : opacities[*index];
      is_hidden =
          is_hidden || (material.alpha_mode != AlphaMode::opaque && opacity < least_shown_opacity);
    }
    hidden.push_back(is_hidden);
  }
  return hidden;
}

void hide_surfaces(const Character& character, std::span<const std::string> globs, Pose& pose) {
  for (const std::string& glob : globs) {
    const std::vector<bool> selected = select_surfaces({&glob, 1}, character);
    if (std::ranges::count(selected, true) == 0) {
      std::vector<std::string> names;
      for (const Surface& surface : surfaces_of(character))
        names.push_back(character.nodes[surface.node].name);
      throw Error(
          ErrorKind::argument,
          fmt::format("cannot hide '{}': it matches no node, mesh or material. The nodes are {}",
                      glob, quoted_list(names)));
    }
    pose.hidden.resize(selected.size());
    for (std::size_t surface = 0; surface < selected.size(); ++surface)
      pose.hidden[surface] = pose.hidden[surface] || selected[surface];
  }
}

std::vector<float> part_inputs(std::span<const RemovablePart> parts, const Pose& pose) {
  const auto is_hidden = [&](std::size_t surface) {
    return surface < pose.hidden.size() && pose.hidden[surface];
  };
  std::vector<float> inputs;
  inputs.reserve(parts.size());
  for (const RemovablePart& part : parts)
    inputs.push_back(
        (pose.hidden.empty() ? part.hidden : std::ranges::all_of(part.surfaces, is_hidden)) ? 1.0F
                                                                                            : 0.0F);
  return inputs;
}

std::vector<bool> fixed_shadows(const Character& character, const Occlusion& occlusion) {
  const BakeSettings settings = occlusion.settings.value_or(BakeSettings());
  const std::vector<bool> ignored = select_surfaces(settings.ignored, character);
  const std::vector<bool> receive_only = select_surfaces(settings.receive_only, character);
  const std::vector<bool> hidden = rest_pose(character).hidden;
  std::vector<bool> fixed;
  for (const SurfaceVisibility& drawn : surface_visibility(character)) {
    const std::size_t index = fixed.size();
    fixed.push_back(hidden.size() > 1 && !hidden[index] && !drawn.hidden && !ignored[index] &&
                    !receive_only[index] && drawn.first_level == 0 && drawn.last_level == SIZE_MAX);
  }
  for (const RemovablePart& part : occlusion.corrections.parts)
    for (const std::size_t surface : part.surfaces)
      fixed[surface] = false;
  return fixed;
}

std::optional<std::string> fixed_shadow_warning(const Character& character,
                                                const Occlusion& occlusion,
                                                const std::vector<bool>& hidden) {
  const std::vector<Surface> surfaces = surfaces_of(character);
  std::vector<bool> stays = fixed_shadows(character, occlusion);
  // So does that of some surfaces of a part whose others are shown.
  for (const RemovablePart& part : occlusion.corrections.parts)
    if (!std::ranges::all_of(part.surfaces, [&](std::size_t surface) { return hidden[surface]; }))
      for (const std::size_t surface : part.surfaces)
        stays[surface] = true;
  std::vector<std::string> names;
  for (std::size_t index = 0; index < surfaces.size(); ++index)
    if (hidden[index] && stays[index])
      names.push_back(character.nodes[surfaces[index].node].name);
  if (names.empty())
    return std::nullopt;
  return fmt::format("the shadow of {} stays though it is hidden; bake with --removable GLOB",
                     quoted_list(names));
}

} // namespace gloam
