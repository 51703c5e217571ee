#include <baker/motion.hpp>

#include <internal/glob.hpp>
#include <internal/retarget.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace gloam {

std::vector<Clip> motion_clips(const Character& character, const BakeSettings& settings,
                               const WarningCallback& warn) {
  if (settings.motions.empty())
    return character.clips;
  std::vector<Clip> clips;
  for (const MotionSource& source : settings.motions) {
    const std::size_t before = clips.size();
    if (source.retargeted)
      std::ranges::copy(*source.retargeted, std::back_inserter(clips));
    else if (source.character)
      std::ranges::move(retarget(source, character, warn).clips, std::back_inserter(clips));
    else
      std::ranges::copy_if(character.clips, std::back_inserter(clips),
                           [&](const Clip& clip) { return glob_matches(source.name, clip.name); });
    if (clips.size() == before)
      throw Error(ErrorKind::argument,
                  fmt::format("the motion '{}' is not a file, and matches no clip of the model",
                              source.name));
  }
  // Retargeted clips come from the caller, and have no weights.
  for (const MotionSource& source : settings.motions)
    if (source.retargeted)
      validate({.nodes = std::vector<Node>(character.nodes.size()), .clips = *source.retargeted});
  return clips;
}

} // namespace gloam
