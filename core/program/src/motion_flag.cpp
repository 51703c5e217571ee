#include <program/motion_flag.hpp>

#include <internal/paths.hpp>
#include <internal/retarget.hpp>
#include <program/run.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

namespace gloam::program {

Flag motion_flag() {
  return {"motion", "FILE", "Add another file's clips, retargeted; without --clip, use them", true};
}

std::string merge_clip(Clip clip, const std::string& file, std::vector<Clip>& clips) {
  const auto members = [](const Channel& one) {
    return std::tie(one.node, one.property, one.interpolation, one.times, one.values);
  };
  const std::string own_name = clip.name;
  const auto namesake = [&] { return std::ranges::find(clips, clip.name, &Clip::name); };
  while (namesake() != clips.end() &&
         !std::ranges::equal(namesake()->channels, clip.channels, {}, members, members))
    clip.name = fmt::format("{}/{}", to_utf8(from_utf8(file).filename()), clip.name);
  std::string name = clip.name;
  if (name != own_name)
    warn(fmt::format("{}: another clip is called '{}' already, so this file's is called '{}'", file,
                     own_name, name));
  if (namesake() == clips.end())
    clips.push_back(std::move(clip));
  return name;
}

std::vector<std::string> add_motions(std::span<const std::string> files,
                                     const std::function<Character(const std::string&)>& read,
                                     Character& character) {
  std::vector<std::string> names;
  for (const std::string& file : files) {
    const MotionSource source{file, std::make_shared<Character>(read(file))};
    for (Clip& clip : retarget(source, character, warn).clips)
      names.push_back(merge_clip(std::move(clip), file, character.clips));
  }
  return names;
}

} // namespace gloam::program
