// Which surfaces the scene has, and which of them are drawn together.
#include <internal/skeleton.hpp>
#include <internal/surface_visibility.hpp>
#include <internal/text.hpp>

#include <algorithm>
#include <charconv>
#include <deque>
#include <map>
#include <set>

namespace gloam {
namespace {

struct SceneNode {
  std::size_t index = 0;
  SurfaceVisibility visibility{};
};

/// Narrows a range of levels to one of a group's. The coarsest stays in all further levels.
SurfaceVisibility at_group_level(SurfaceVisibility outer, std::size_t level, std::size_t coarsest) {
  outer.first_level = std::max(outer.first_level, level);
  outer.last_level =
      std::max(outer.first_level, std::min(outer.last_level, level < coarsest ? level : SIZE_MAX));
  return outer;
}

/// Depth first. Lower levels of detail wait until the end, so they renumber no other surface.
std::vector<SceneNode> scene_nodes(const Character& character) {
  std::deque<SceneNode> roots;
  for (const std::size_t root : character.roots)
    roots.push_back({root});
  std::vector<SceneNode> nodes;
  std::vector<SceneNode> pending;
  for (; !roots.empty(); roots.pop_front()) {
    for (pending.push_back(roots.front()); !pending.empty();) {
      auto [index, visibility] = pending.back();
      pending.pop_back();
      const Node& node = character.nodes[index];
      visibility.hidden |= node.hidden;
      const std::size_t coarsest = node.lower_levels.size();
      for (std::size_t level = 1; level <= coarsest; ++level)
        roots.push_back(
            {node.lower_levels[level - 1], at_group_level(visibility, level, coarsest)});
      nodes.push_back({index, at_group_level(visibility, 0, coarsest)});
      for (std::size_t child = node.children.size(); child > 0; --child)
        pending.push_back({node.children[child - 1], nodes.back().visibility});
    }
  }
  return nodes;
}

/// "Body_LOD1" is level 1 of the stem "body".
struct LevelName {
  std::string stem{};
  std::size_t number = 0;
};

std::optional<LevelName> parse_level_name(std::string_view name) {
  const std::string text = lower_case(name);
  const auto is_separator = [](char letter) {
    return std::string_view("_-. :").find(letter) != std::string_view::npos;
  };
  const std::size_t word = text.rfind("lod");
  if (word == std::string::npos || (word > 0 && !is_separator(text[word - 1])))
    return std::nullopt;
  const char* digits = text.c_str() + word + 3;
  LevelName parsed{text.substr(0, std::max<std::size_t>(word, 1) - 1)};
  const auto [end, error] =
      std::from_chars(digits + (*digits == '_' ? 1 : 0), text.c_str() + text.size(), parsed.number);
  return error == std::errc() && (*end == '\0' || is_separator(*end)) ? std::optional(parsed)
                                                                      : std::nullopt;
}

/// For each node that has a mesh: from its own name, its nearest ancestor's or its mesh's.
std::map<std::size_t, LevelName> find_level_names(const Character& character,
                                                  const std::vector<SceneNode>& nodes) {
  const std::vector<std::optional<std::size_t>> parents = parents_of(character);
  std::vector<std::optional<LevelName>> inherited(character.nodes.size());
  std::map<std::size_t, LevelName> names;
  for (const auto& [index, visibility] : nodes) {
    const Node& node = character.nodes[index];
    inherited[index] = parse_level_name(node.name);
    if (!inherited[index] && parents[index])
      inherited[index] = inherited[*parents[index]];
    const bool in_group = visibility.first_level > 0 || visibility.last_level < SIZE_MAX;
    if (!node.mesh || in_group)
      continue;
    if (const auto name = inherited[index] ? inherited[index]
                                           : parse_level_name(character.meshes[*node.mesh].name))
      names[index] = *name;
  }
  return names;
}

void apply_level_names(const Character& character, std::vector<SceneNode>& nodes) {
  std::map<std::size_t, LevelName> names = find_level_names(character, nodes);
  std::map<std::string, std::set<std::size_t>> stems;
  for (const auto& [node, name] : names)
    stems[name.stem].insert(name.number);
  // "Body" beside "Body_LOD1" is level 0.
  for (const SceneNode& node : nodes)
    if (const auto stem = stems.find(lower_case(character.nodes[node.index].name));
        character.nodes[node.index].mesh && stem != stems.end() && !stem->first.empty() &&
        !stem->second.contains(0))
      names.emplace(node.index, LevelName{stem->first, 0});
  std::map<std::size_t, std::size_t> levels; // By number: a file may hold only LOD2 and LOD4.
  for (const auto& [node, name] : names) {
    stems[name.stem].insert(name.number);
    levels[name.number] = 0;
  }
  if (levels.size() < 2)
    return;
  for (std::size_t next = 0; auto& [number, level] : levels)
    level = next++;
  for (auto& [index, visibility] : nodes) {
    const auto name = names.find(index);
    if (name == names.end())
      continue;
    // A mesh lasts until its stem's next one. A stem's only mesh, such as lashes, is in one level.
    const std::set<std::size_t>& numbers = stems[name->second.stem];
    visibility.first_level = levels[name->second.number];
    if (const auto next = numbers.upper_bound(name->second.number); next != numbers.end())
      visibility.last_level = levels[*next] - 1;
    else if (numbers.size() == 1)
      visibility.last_level = visibility.first_level;
  }
}

template <class Visit>
void for_each_surface(const Character& character, const std::vector<SceneNode>& nodes,
                      const Visit& visit) {
  for (const auto& [index, visibility] : nodes) {
    const std::optional<std::size_t> mesh = character.nodes[index].mesh;
    if (!mesh)
      continue;
    const std::vector<Primitive>& primitives = character.meshes[*mesh].primitives;
    for (std::size_t primitive = 0; primitive < primitives.size(); ++primitive)
      if (!primitives[primitive].triangles.empty())
        visit(Surface{index, *mesh, primitive}, visibility);
  }
}

} // namespace

std::vector<Surface> surfaces_of(const Character& character) {
  std::vector<Surface> surfaces;
  for_each_surface(character, scene_nodes(character),
                   [&](const Surface& surface, const auto&) { surfaces.push_back(surface); });
  return surfaces;
}

std::vector<SurfaceVisibility> surface_visibility(const Character& character) {
  std::vector<SceneNode> nodes = scene_nodes(character);
  apply_level_names(character, nodes);
  std::vector<SurfaceVisibility> all;
  for_each_surface(character, nodes,
                   [&](const Surface&, const SurfaceVisibility& own) { all.push_back(own); });
  return all;
}

std::vector<bool> drawn_surfaces(const Character& character, std::size_t level) {
  std::vector<bool> drawn;
  for (const SurfaceVisibility& visibility : surface_visibility(character))
    drawn.push_back(!visibility.hidden && visibility.in_level(level));
  return drawn;
}

} // namespace gloam
