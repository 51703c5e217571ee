#include <internal/names.hpp>

#include <internal/skeleton.hpp>

#include <fmt/format.h>

#include <set>

namespace gloam {

std::vector<std::string_view> node_names(const Character& character) {
  const std::vector<std::optional<std::size_t>> parents = parents_of(character);
  std::vector<std::string_view> names;
  for (const Node& node : character.nodes) {
    const bool unnamed =
        node.name.empty() && node.mesh && character.meshes[*node.mesh].name.empty();
    const std::optional<std::size_t> parent = parents[names.size()];
    names.emplace_back(unnamed && parent ? character.nodes[*parent].name : node.name);
  }
  return names;
}

std::string quoted_list(const std::vector<std::string>& names) {
  constexpr std::size_t max_shown = 6;
  std::set<std::string_view> seen;
  std::vector<std::string_view> shown;
  for (const std::string& name : names)
    if (seen.insert(name).second && shown.size() < max_shown)
      shown.emplace_back(name);
  const std::size_t more = seen.size() - shown.size();
  return fmt::format("'{}'{}", fmt::join(shown, "', '"),
                     more > 0 ? fmt::format(" and {} more", more) : "");
}

} // namespace gloam
