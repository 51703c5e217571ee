#include "motion_files.hpp"

#include "input.hpp"

#include <internal/edit_document.hpp>
#include <internal/retarget.hpp>
#include <program/motion_flag.hpp>
#include <program/run.hpp>

#include <algorithm>

namespace gloam::cli {
namespace {

Character read_motion(const std::string& file, const program::Arguments& arguments) {
  ImportOptions options = import_options(arguments);
  options.targets.clear();
  return import_file(file, options).character();
}

} // namespace

void load_motions(BakeSettings& settings, const program::Arguments& arguments) {
  for (MotionSource& source : settings.motions)
    if (std::error_code ignored; std::filesystem::is_regular_file(source.name, ignored))
      source.character = std::make_shared<Character>(read_motion(source.name, arguments));
}

std::vector<MotionMatch> retarget_motions(BakeSettings& settings, Document& document) {
  const auto is_wanted = [&](const std::string& name) {
    return (settings.pose && settings.pose->clip == name) ||
           std::ranges::any_of(settings.clips, [&](const std::string& asked) {
             return asked == "all" || asked == name;
           });
  };
  std::vector<MotionMatch> matches;
  const Character& character = document.character();
  const bool copies = !settings.motions.empty() && (settings.pose || !settings.clips.empty());
  std::vector<Clip> clips = copies ? character.clips : std::vector<Clip>();
  std::vector<Clip> added;
  for (MotionSource& source : settings.motions) {
    if (!source.character)
      continue;
    RetargetedMotion motion = retarget(source, character, program::warn);
    matches.push_back({source.name, motion.matched_joints});
    for (const Clip& clip : motion.clips) {
      const std::size_t before = clips.size();
      if (copies && is_wanted(program::merge_clip(clip, source.name, clips)) &&
          clips.size() > before)
        added.push_back(clips.back());
    }
    source.retargeted = std::make_shared<std::vector<Clip>>(std::move(motion.clips));
  }
  if (!added.empty())
    add_clips(added, document);
  return matches;
}

std::vector<std::string> add_motion_clips(const program::Arguments& arguments,
                                          Character& character) {
  return program::add_motions(
      arguments.texts("motion"),
      [&](const std::string& file) { return read_motion(file, arguments); }, character);
}

} // namespace gloam::cli
