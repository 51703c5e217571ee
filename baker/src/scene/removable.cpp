#include "scene/removable.hpp"

#include "scene/selection.hpp"

#include <internal/glob.hpp>
#include <internal/names.hpp>
#include <internal/removable.hpp>
#include <internal/skeleton.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace gloam {
namespace {

constexpr std::string_view hiding_prefix{"\0hide", 5};

/// Calls `visit` with the three numbers of each key of a channel of scales.
void for_each_scale(auto& channel, const auto& visit) {
  const bool is_cubic = channel.interpolation == Interpolation::cubic;
  for (std::size_t first = is_cubic ? 3 : 0;
       channel.property == Property::scale && first < channel.values.size();
       first += is_cubic ? 9 : 3)
    visit(std::span(channel.values).subspan(first, 3));
}

/// For each node that a scale of 0 hides at rest or in a clip, the largest that it has, or else 1.
/// A node that carries a joint is left out: the joint corrections follow its skin as it shrinks.
std::map<std::size_t, glm::dvec3> shown_scales(const Character& character) {
  std::vector<glm::dvec3> largest;
  largest.reserve(character.nodes.size());
  std::set<std::size_t> vanishing;
  const auto note = [&](std::size_t node, const glm::dvec3& scale) {
    if (scale == glm::dvec3(0.0))
      vanishing.insert(node);
    if (glm::length(scale) > glm::length(largest[node]))
      largest[node] = scale;
  };
  for (const Node& node : character.nodes) {
    largest.emplace_back(0.0);
    note(largest.size() - 1, node.scale);
  }
  for (const Clip& clip : character.clips)
    for (const Channel& channel : clip.channels)
      for_each_scale(channel, [&](std::span<const float> key) {
        note(channel.node, {key[0], key[1], key[2]});
      });
  const Parents parents = parents_of(character);
  for (const Skin& skin : character.skins)
    for (const std::size_t joint : skin.joints)
      for (std::optional node = joint; node && !vanishing.empty(); node = parents[*node])
        vanishing.erase(*node);
  std::map<std::size_t, glm::dvec3> scales;
  for (const std::size_t node : vanishing)
    if (const glm::dvec3 rest = character.nodes[node].scale; rest != glm::dvec3(0.0))
      scales[node] = rest;
    else
      scales[node] = largest[node] == rest ? glm::dvec3(1.0) : largest[node];
  return scales;
}

/// The least and the greatest opacity that a material has at rest or in an expression.
std::pair<float, float> opacity_range(const Character& character, std::size_t material) {
  std::pair range(character.materials[material].base_color.a,
                  character.materials[material].base_color.a);
  for (const FacialExpression& expression : character.expressions)
    for (std::size_t entry = 0; entry < expression.faded_opacities.size(); ++entry)
      if (const float opacity = expression.faded_opacities[entry];
          expression.faded_materials[entry] == material)
        range = {std::min(range.first, opacity), std::max(range.second, opacity)};
  return range;
}

bool fades_out(const Character& character, std::optional<std::size_t> material) {
  if (!material)
    return false;
  const auto [least, greatest] = opacity_range(character, *material);
  return least < least_shown_opacity && greatest >= least_shown_opacity;
}

void show_material(std::size_t material, Character& character) {
  const float opacity = opacity_range(character, material).second;
  character.materials[material].base_color.a = opacity;
  for (FacialExpression& expression : character.expressions)
    for (std::size_t entry = 0; entry < expression.faded_opacities.size(); ++entry)
      if (expression.faded_materials[entry] == material)
        expression.faded_opacities[entry] = opacity;
}

void keep_scale(std::size_t node, const glm::dvec3& scale, Character& character) {
  character.nodes[node].scale = scale;
  const auto mend = [&](std::span<float> key) {
    if (std::ranges::count(key, 0.0F) == 3)
      for (int axis = 0; axis < 3; ++axis)
        key[axis] = static_cast<float>(scale[axis]);
  };
  for (Clip& clip : character.clips)
    for (Channel& channel : clip.channels)
      if (channel.node == node)
        for_each_scale(channel, mend);
}

} // namespace

std::vector<RemovablePart> removable_parts(const Character& character,
                                           const BakeSettings& settings) {
  if (settings.removable.empty())
    return {};
  const std::vector<Surface> surfaces = surfaces_of(character);
  std::vector<std::vector<std::size_t>> matches(surfaces.size());
  for (std::size_t glob = 0; glob < settings.removable.size(); ++glob) {
    const std::vector<bool> selected = select_surfaces({&settings.removable[glob], 1}, character);
    for (std::size_t index = 0; index < surfaces.size(); ++index)
      if (selected[index])
        matches[index].push_back(glob);
  }
  std::vector<RemovablePart> parts;
  std::map<std::pair<std::size_t, std::vector<std::size_t>>, std::size_t> places;
  for (std::size_t index = 0; index < surfaces.size(); ++index) {
    if (matches[index].empty())
      continue;
    const auto place =
        places.try_emplace({surfaces[index].node, matches[index]}, parts.size()).first;
    parts.resize(places.size());
    parts[place->second].surfaces.push_back(index);
  }
  const std::vector<std::string_view> names = node_names(character);
  const std::vector<float> hidden = part_inputs(parts, base_pose(character, settings));
  for (std::size_t index = 0; RemovablePart & part : parts) {
    const Surface& first = surfaces[part.surfaces.front()];
    const std::optional<std::size_t> material = primitive_of(character, first).material;
    const bool is_whole =
        std::ranges::count(surfaces, first.node, &Surface::node) == std::ssize(part.surfaces);
    part.name = is_whole || !material ? std::string(names[first.node])
                                      : character.materials[*material].name;
    if (part.name.empty())
      part.name = character.meshes[first.mesh].name;
    part.hidden = hidden[index++] > 0.0F;
  }
  return parts;
}

Globs toggled_parts(const Character& character) {
  const std::map<std::size_t, glm::dvec3> scales = shown_scales(character);
  const Parents parents = parents_of(character);
  const std::vector<std::string_view> names = node_names(character);
  std::set<std::string> globs;
  for (const Surface& surface : surfaces_of(character)) {
    for (std::optional node = surface.node; node; node = parents[*node])
      if (character.nodes[*node].hidden || character.nodes[*node].visibility_is_animated ||
          (scales.contains(*node) && !is_skinned(character, surface)))
        globs.insert(names[surface.node].empty() ? "mesh:" + character.meshes[surface.mesh].name
                                                 : fmt::format("node:{}", names[surface.node]));
    if (const auto material = primitive_of(character, surface).material;
        fades_out(character, material))
      globs.insert("material:" + character.materials[*material].name);
  }
  return {globs.begin(), globs.end()};
}

std::optional<Character> with_parts_shown(const Character& character,
                                          const BakeSettings& settings) {
  const std::vector<RemovablePart> parts = removable_parts(character, settings);
  if (parts.empty())
    return std::nullopt;
  const std::vector<Surface> surfaces = surfaces_of(character);
  const std::map<std::size_t, glm::dvec3> scales = shown_scales(character);
  const Parents parents = parents_of(character);
  Character shown = character;
  for (const RemovablePart& part : parts) {
    for (const std::size_t surface : part.surfaces)
      if (const auto material = primitive_of(character, surfaces[surface]).material;
          fades_out(character, material))
        show_material(*material, shown);
    // From the top, so that a hidden node passes that on to its other children.
    std::vector<std::size_t> chain;
    for (std::optional node = surfaces[part.surfaces.front()].node; node; node = parents[*node])
      chain.insert(chain.begin(), *node);
    for (const std::size_t node : chain) {
      if (std::exchange(shown.nodes[node].hidden, false))
        for (const std::size_t child : shown.nodes[node].children)
          shown.nodes[child].hidden = true;
      if (const auto scale = scales.find(node); scale != scales.end())
        keep_scale(node, scale->second, shown);
    }
  }
  return shown;
}

void add_hiding_targets(std::size_t count, Character& character) {
  for (std::size_t part = 0; part < count; ++part)
    character.targets.push_back(fmt::format("{}{}", hiding_prefix, part));
}

std::size_t first_hiding_target(const Character& character) {
  std::size_t first = character.targets.size();
  while (first > 0 && character.targets[first - 1].starts_with(hiding_prefix))
    --first;
  return first;
}

} // namespace gloam
