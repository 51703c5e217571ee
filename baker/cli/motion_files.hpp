#pragma once

#include <program/arguments.hpp>

#include <gloam/document.hpp>

namespace gloam::cli {

/// Loads the motions whose names are files. The others are patterns for the model's own clips.
void load_motions(BakeSettings& settings, const program::Arguments& arguments);

struct MotionMatch {
  std::string file{};
  std::size_t joints = 0; ///< Of the model, that the file drives.
};

/// Retargets each motion file, for the joint corrections and the clips alike. Copies into the
/// document the clips that --clip names, so that they can be baked and played.
[[nodiscard]] std::vector<MotionMatch> retarget_motions(BakeSettings& settings, Document& document);

/// Appends the clips of each --motion file, and returns their names.
std::vector<std::string> add_motion_clips(const program::Arguments& arguments,
                                          Character& character);

} // namespace gloam::cli
