#include <gloam/bake.hpp>

#include "scene/removable.hpp"
#include "scene/selection.hpp"

#include <algorithm>

namespace gloam {
namespace {

bool has_skeleton(const Character& character) {
  const auto is_skinned_surface = [&](const Surface& one) { return is_skinned(character, one); };
  const auto moves_nodes = [](const Clip& clip) {
    return std::ranges::any_of(clip.channels, [](const Channel& channel) {
      return channel.property != Property::weights;
    });
  };
  const std::vector<Surface> surfaces = surfaces_of(character);
  return std::ranges::any_of(surfaces, is_skinned_surface) ||
         (surfaces.size() > 1 && std::ranges::any_of(character.clips, moves_nodes));
}

} // namespace

BakeSettings best_settings(const Character& character, BakeSettings settings) {
  validate(character);
  settings.quality = Quality::draft;
  settings.fit = Fit::visible;
  settings.light = true;
  for (const std::string& glob : toggled_parts(character))
    if (std::ranges::count(settings.removable, glob) == 0)
      settings.removable.push_back(glob);
  settings.mixes = !chosen_targets(character, settings).empty() ||
                   removable_parts(character, settings).size() > 1;
  settings.joints = has_skeleton(character) || !settings.motions.empty();
  return settings;
}

} // namespace gloam
