// Validates the settings, and resolves the surfaces, targets and pose that they select.
#include "scene/selection.hpp"

#include "scene/removable.hpp"
#include "scene/target_prefixes.hpp"

#include <internal/glob.hpp>
#include <internal/occlusion_maps.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

void require_setting(bool holds, const std::string& rule) {
  if (!holds)
    throw Error(ErrorKind::argument, rule);
}

void check_ranges(const BakeSettings& settings) {
  require_setting(settings.rays >= 1 && settings.rays <= 65536,
                  fmt::format("rays must be from 1 to 65536, not {}", settings.rays));
  const double distance = settings.distance.value_or(1.0);
  require_setting(distance > 0.0 && std::isfinite(distance),
                  fmt::format("distance must be a number above 0, not {}", distance));
  require_setting(settings.falloff >= 0.0 && std::isfinite(settings.falloff),
                  fmt::format("falloff must be 0 or more, not {}", settings.falloff));
  require_setting(settings.falloff == 0.0 || settings.distance,
                  "falloff needs a distance; add --distance");
  require_setting(settings.minimum >= 0.0 && settings.minimum <= 1.0,
                  fmt::format("minimum must be from 0 to 1, not {}", settings.minimum));
  const std::uint32_t side = settings.texture_size;
  require_setting(side == 0 || (side >= min_texture_size && side <= max_texture_size),
                  fmt::format("the texture's size must be from {} to {}, not {}", min_texture_size,
                              max_texture_size, side));
  require_setting(settings.compression >= 0.25 && settings.compression <= 8.0,
                  fmt::format("compression must be from 0.25 to 8, not {}", settings.compression));
  require_setting(!settings.pose || settings.pose->hidden.empty(),
                  "the baked pose cannot hide surfaces; ignore them, or make them removable");
  for (const Occluder& occluder : settings.occluders)
    require_setting(
        occluder.character != nullptr,
        fmt::format("the occluder '{}' is not loaded; set its character", occluder.file));
}

/// For each target, whether a glob matches its name or a synonym.
std::vector<bool> select_targets(const Globs& globs, const Character& character) {
  const auto matches = [&](const std::string& name) {
    return std::ranges::any_of(globs, [&](auto& glob) { return glob_matches(glob, name); });
  };
  std::vector<bool> selected;
  std::ranges::transform(character.targets, std::back_inserter(selected), matches);
  for (const TargetSynonym& synonym : character.target_synonyms)
    if (matches(synonym.name))
      selected[synonym.target] = true;
  return selected;
}

void warn_of_unmatched_globs(const Character& character, const BakeSettings& settings,
                             const WarningCallback& warn) {
  for (const Globs& globs : {settings.ignored, settings.receive_only, settings.two_sided,
                             settings.blocking, settings.removable})
    for (const std::string& glob : globs)
      if (std::ranges::count(select_surfaces({&glob, 1}, character), true) == 0)
        warn(fmt::format("'{}' matches no node, mesh or material of the scene", glob));
  for (const std::string& glob : settings.targets)
    if (std::ranges::count(select_targets({glob}, character), true) == 0)
      warn(fmt::format("'{}' matches no target", glob));
}

} // namespace

std::vector<SurfaceVisibility> traced_visibility(const Character& character,
                                                 const BakeSettings& settings) {
  std::vector<SurfaceVisibility> visibility = surface_visibility(character);
  const std::vector<bool> blocking = select_surfaces(settings.blocking, character);
  for (std::size_t surface = 0; surface < visibility.size(); ++surface)
    if (blocking[surface])
      visibility[surface] = {};
  return visibility;
}

Pose base_pose(const Character& character, const BakeSettings& settings) {
  return settings.pose ? make_pose(character, *settings.pose) : rest_pose(character);
}

std::vector<std::size_t> chosen_targets(const Character& character, const BakeSettings& settings) {
  const Pose base = base_pose(character, settings);
  const std::vector<bool> selected = select_targets(settings.targets, character);
  const std::size_t first_hiding = first_hiding_target(character);
  std::vector<std::size_t> chosen;
  for (std::size_t target = 0; target < character.targets.size(); ++target)
    if (base.weights[target] == 0.0F &&
        (settings.targets.empty() || selected[target] || target >= first_hiding))
      chosen.push_back(target);
  return chosen;
}

void check_input(const Character& character, const BakeSettings& settings,
                 const WarningCallback& warn) {
  validate(character);
  check_ranges(settings);
  for (const Occluder& occluder : settings.occluders)
    validate(*occluder.character);
  const Pose base = base_pose(character, settings);
  if (!warn)
    return;
  warn_of_unmatched_globs(character, settings, warn);
  warn_of_prefixed_targets(character, warn);
  std::vector<std::string_view> held;
  for (std::size_t target = 0; target < character.targets.size(); ++target)
    if (base.weights[target] != 0.0F)
      held.emplace_back(character.targets[target]);
  if (!held.empty())
    warn(fmt::format(
        "these targets are active in the baked pose, so the occlusion will not follow them: {}",
        fmt::join(held, ", ")));
}

} // namespace gloam
