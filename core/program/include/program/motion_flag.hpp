#pragma once

#include <program/arguments.hpp>

#include <gloam/character.hpp>

#include <functional>

namespace gloam::program {

/// --motion, for a command that shows or measures a bake.
[[nodiscard]] Flag motion_flag();

/// Appends a clip from `file`, and returns its name there. An equal clip is not added twice. If
/// another has the name, this one is called FILE/NAME, with a warning.
std::string merge_clip(Clip clip, const std::string& file, std::vector<Clip>& clips);

/// Retargets the clips of each file to the character, appends them, and returns their names.
std::vector<std::string> add_motions(std::span<const std::string> files,
                                     const std::function<Character(const std::string&)>& read,
                                     Character& character);

} // namespace gloam::program
