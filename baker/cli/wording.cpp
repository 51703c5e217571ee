#include "wording.hpp"

#include <program/text.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>

namespace gloam::cli {

std::string counted(std::size_t count, std::string_view singular, std::string_view plural) {
  std::string digits = std::to_string(count);
  for (std::size_t end = digits.size(); end > 3; end -= 3)
    digits.insert(end - 3, ",");
  if (count != 1 && plural.empty())
    return fmt::format("{} {}s", digits, singular);
  return fmt::format("{} {}", digits, count == 1 ? singular : plural);
}

std::string duration_text(double seconds) {
  if (seconds < 10.0)
    return fmt::format("{:.1f} s", seconds);
  const long whole = std::lround(seconds);
  return whole < 60 ? fmt::format("{} s", whole)
                    : fmt::format("{} min {} s", whole / 60, whole % 60);
}

std::string name_or_index(const std::string& name, std::size_t index) {
  return name.empty() ? std::to_string(index) : name;
}

std::string surface_text(const Character& character, const Surface& surface) {
  const std::string& node = character.nodes[surface.node].name;
  const std::string mesh = name_or_index(character.meshes[surface.mesh].name, surface.mesh);
  const std::string place = node.empty() || node == mesh ? "" : fmt::format(" on node {}", node);
  return fmt::format("mesh {}{}, primitive {}", mesh, place, surface.primitive);
}

std::string shell_word(std::string_view text) {
  const auto is_plain = [](unsigned char letter) {
    return (letter < 128 && std::isalnum(letter) != 0) ||
           std::string_view("_-+=.,/:@%").find(letter) != std::string_view::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, is_plain))
    return std::string(text);
  std::string quoted = "'";
  for (const char letter : text)
    quoted += letter == '\'' ? R"('\'')" : std::string(1, letter);
  return quoted + "'";
}

void say(std::string_view line) {
  fmt::print("{}\n", program::printable(line));
}

} // namespace gloam::cli
