#include "scene/target_prefixes.hpp"

#include <internal/names.hpp>
#include <internal/text.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace gloam {
namespace {

constexpr std::size_t most_suggested_aliases = 3;

struct PrefixedName {
  std::string separator{}; ///< Empty if there is no prefix.
  std::string stem{};
};

PrefixedName split_prefix(const std::string& name, const Mesh& mesh) {
  // What follows must be a word, and not a side ("eye.L") or a counter ("smile.001").
  const auto is_word = [](std::string_view text) {
    return text.size() > 1 && text.find_first_not_of("0123456789") != std::string_view::npos;
  };
  for (const std::string separator : {"__", ".", ":", "|"})
    if (const std::size_t at = name.rfind(separator); at != std::string::npos)
      if (std::string stem = name.substr(at + separator.size()); is_word(stem))
        return {separator, std::move(stem)};
  // A single underscore is part of most names, so it counts only after the mesh's own.
  if (!mesh.name.empty() && lower_case(name).starts_with(lower_case(mesh.name) + '_'))
    if (std::string stem = name.substr(mesh.name.size() + 1); is_word(stem))
      return {"_", std::move(stem)};
  return {"", name};
}

/// The targets that have one stem.
struct StemGroup {
  std::set<std::size_t> targets{};
  std::set<std::size_t> meshes{};
  std::set<std::string> patterns{};
  bool is_twice_on_a_mesh = false;
};

/// In quotes, as a POSIX shell needs it.
std::string alias_flag(std::string_view name, std::string_view pattern) {
  std::string flag = "--alias '";
  for (const char letter : fmt::format("{}={}", name, pattern))
    flag += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
  return flag + '\'';
}

} // namespace

void warn_of_prefixed_targets(const Character& character, const WarningCallback& warn) {
  std::map<std::string, StemGroup> groups;
  std::set<std::string> separators;
  for (std::size_t mesh = 0; mesh < character.meshes.size(); ++mesh) {
    for (const std::size_t target : character.meshes[mesh].targets) {
      const std::string& name = character.targets[target];
      const auto [separator, stem] = split_prefix(name, character.meshes[mesh]);
      StemGroup& group = groups[stem];
      group.targets.insert(target);
      group.is_twice_on_a_mesh |= !group.meshes.insert(mesh).second;
      if (!separator.empty()) {
        separators.insert(separator);
        group.patterns.insert(separator == "_" ? name : fmt::format("*{}{}", separator, stem));
      }
    }
  }
  const bool has_collisions =
      std::erase_if(groups, [](const auto& entry) { return entry.second.is_twice_on_a_mesh; }) > 0;
  std::erase_if(groups, [](const auto& entry) { return entry.second.targets.size() < 2; });
  if (groups.empty())
    return;
  std::vector<std::string> names;
  std::vector<std::string> flags;
  for (std::size_t count = 0; const auto& [stem, group] : groups) {
    for (const std::size_t target : group.targets)
      names.push_back(character.targets[target]);
    if (count++ < most_suggested_aliases)
      for (const std::string& pattern : group.patterns)
        flags.push_back(alias_flag(stem, pattern));
  }
  const bool has_more = groups.size() > most_suggested_aliases;
  const bool one_flag_serves =
      !has_collisions && separators.size() == 1 && !separators.contains("_");
  if (has_more && one_flag_serves)
    flags = {alias_flag("*", '*' + *separators.begin() + '*')};
  warn(fmt::format("the targets {} differ only by a prefix, and are baked apart; if they move "
                   "together, pass {}{}",
                   quoted_list(names), fmt::join(flags, " "),
                   has_more && !one_flag_serves ? " and so on" : ""));
}

} // namespace gloam
