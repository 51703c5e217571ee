#include "scene/parts.hpp"

#include "scene/removable.hpp"
#include "scene/selection.hpp"

#include <internal/glob.hpp>
#include <internal/names.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace gloam {
namespace {

constexpr std::size_t max_world_elements = std::size_t{1} << 28U;

struct UndrawnParts {
  std::vector<Part> hidden{};
  std::vector<Part> colliders{};
  std::vector<Part> lower_levels{};
};

/// A part for each surface. One that is in several levels of detail is baked in its finest.
std::vector<Part> surface_parts(const Character& character, const BakeSettings& settings,
                                UndrawnParts& undrawn) {
  const std::vector<SurfaceVisibility> visibility = traced_visibility(character, settings);
  const std::vector<bool> ignored = select_surfaces(settings.ignored, character);
  const std::vector<bool> receive_only = select_surfaces(settings.receive_only, character);
  const std::vector<bool> two_sided = select_surfaces(settings.two_sided, character);
  const std::vector<bool> blocking = select_surfaces(settings.blocking, character);
  const std::size_t level = settings.level.value_or(0);
  std::vector<Part> parts;
  for (const Surface& surface : surfaces_of(character)) {
    const std::size_t index = parts.size();
    const SurfaceVisibility& drawn = visibility[index];
    const bool may_block = !ignored[index] && !receive_only[index];
    parts.push_back({.character = &character,
                     .surface = surface,
                     .blocks = may_block && !drawn.hidden && drawn.in_level(level),
                     .receives = !ignored[index] && drawn.first_level == level,
                     .two_sided = two_sided[index],
                     .hidden = drawn.hidden,
                     .always_blocks = blocking[index],
                     .surface_index = index});
    Part& part = parts.back();
    part.two_sided |= settings.fit == Fit::visible && part.double_sided();
    if (may_block && drawn.hidden)
      (drawn.is_collider ? undrawn.colliders : undrawn.hidden).push_back(part);
    else if (may_block && drawn.first_level > 0)
      undrawn.lower_levels.push_back(part);
  }
  if (std::size_t target = first_hiding_target(character); target < character.targets.size()) {
    for (const RemovablePart& removable : removable_parts(character, settings)) {
      for (const std::size_t surface : removable.surfaces)
        parts[surface].hiding_target = target;
      ++target;
    }
  }
  return parts;
}

void warn_of_undrawn(const UndrawnParts& undrawn, const WarningCallback& warn) {
  if (!undrawn.hidden.empty())
    warn(fmt::format("hidden nodes do not block: {}; --block GLOB overrules that",
                     quoted_names(undrawn.hidden)));
  if (!undrawn.colliders.empty())
    warn(fmt::format("nodes that are named as colliders, which engines do not draw, do not block: "
                     "{}; --block GLOB overrules that",
                     quoted_names(undrawn.colliders)));
  if (!undrawn.lower_levels.empty())
    warn(fmt::format("lower levels of detail do not block the other levels, and are baked in "
                     "scenes of their own: {}; --block GLOB overrules that",
                     quoted_names(undrawn.lower_levels)));
}

} // namespace

std::vector<Part> list_parts(const Character& character, const BakeSettings& settings,
                             const WarningCallback& warn) {
  UndrawnParts undrawn;
  std::vector<Part> parts = surface_parts(character, settings, undrawn);
  std::size_t elements = 0;
  const auto add_instances = [&](Part part, std::size_t first) {
    const std::size_t count = instance_count(*part.character, part.surface);
    elements +=
        count * std::max(part.primitive().positions.size(), part.primitive().triangles.size());
    if (elements > max_world_elements)
      throw Error(ErrorKind::limit, "with all its instances the scene has over 268 million "
                                    "vertices or triangles; bake it in parts");
    part.receives = false;
    for (part.instance = first; part.blocks && part.instance < count; ++part.instance)
      parts.push_back(part);
  };
  for (const Part& part : std::vector(parts))
    add_instances(part, 1);
  const BakeSettings for_occluders{.blocking = settings.blocking};
  for (const Occluder& occluder : settings.occluders)
    for (const Part& part : surface_parts(*occluder.character, for_occluders, undrawn))
      add_instances(part, 0);
  if (warn)
    warn_of_undrawn(undrawn, warn);
  return parts;
}

std::string quoted_names(std::span<const Part> parts) {
  std::map<const Character*, std::vector<std::string_view>> nodes;
  std::vector<std::string> names;
  for (const Part& part : parts) {
    if (!nodes.contains(part.character))
      nodes[part.character] = node_names(*part.character);
    std::string name(nodes[part.character][part.surface.node]);
    if (name.empty())
      name = part.character->meshes[part.surface.mesh].name;
    names.push_back(name.empty() ? fmt::format("node {}", part.surface.node) : name);
  }
  return quoted_list(names);
}

} // namespace gloam
