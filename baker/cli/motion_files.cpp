#include "motion_files.hpp"

#include "input.hpp"

#include <baker/motion.hpp>
#include <internal/edit_document.hpp>
#include <program/run.hpp>

#include <algorithm>

namespace gloam::cli {

void load_motions(BakeSettings& settings, const program::Arguments& arguments) {
  ImportOptions options = import_options(arguments);
  options.targets.clear();
  for (MotionSource& source : settings.motions)
    if (std::error_code ignored; std::filesystem::is_regular_file(source.name, ignored))
      source.character = std::make_shared<Character>(import_file(source.name, options).character());
}

void add_motion_clips(const BakeSettings& settings, Document& document) {
  if (settings.clips.empty())
    return;
  const auto is_wanted = [&](const std::string& name) {
    return std::ranges::count(settings.clips, name) + std::ranges::count(settings.clips, "all") > 0;
  };
  // With --joints, the bake gives these warnings itself.
  const WarningCallback warn = settings.joints ? WarningCallback() : program::warn;
  std::vector<Clip> added;
  for (const MotionSource& source : settings.motions) {
    if (!source.character)
      continue;
    for (Clip& clip : retarget_clips(source, document.character(), warn))
      if (is_wanted(clip.name) && std::ranges::count(added, clip.name, &Clip::name) == 0 &&
          std::ranges::count(document.character().clips, clip.name, &Clip::name) == 0)
        added.push_back(std::move(clip));
  }
  if (!added.empty())
    add_clips(added, document);
}

} // namespace gloam::cli
