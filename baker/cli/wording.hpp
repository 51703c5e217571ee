#pragma once

#include <gloam/character.hpp>

#include <string>
#include <string_view>

namespace gloam::cli {

/// "1 target", "26,783 vertices". The plural defaults to the singular plus "s".
[[nodiscard]] std::string counted(std::size_t count, std::string_view singular,
                                  std::string_view plural = {});

/// "0.8 s", "42 s", "3 min 5 s".
[[nodiscard]] std::string duration_text(double seconds);

/// `name`, or the index if the name is empty.
[[nodiscard]] std::string name_or_index(const std::string& name, std::size_t index);

/// "mesh teeth, primitive 0", with the node as well if that has another name.
[[nodiscard]] std::string surface_text(const Character& character, const Surface& surface);

/// `text`, in single quotes if a POSIX shell would not take it as one word.
[[nodiscard]] std::string shell_word(std::string_view text);

/// Prints a line to stdout, made safe for a terminal.
void say(std::string_view line);

} // namespace gloam::cli
