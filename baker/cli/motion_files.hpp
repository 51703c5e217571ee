#pragma once

#include <program/arguments.hpp>

#include <gloam/document.hpp>

namespace gloam::cli {

/// Loads the motions whose names are files. The others are patterns for the model's own clips.
void load_motions(BakeSettings& settings, const program::Arguments& arguments);

/// Copies into the document the clips of motion files that --clip names, so that they can be baked
/// and played. A clip that the model already has by that name stays as it is.
void add_motion_clips(const BakeSettings& settings, Document& document);

} // namespace gloam::cli
