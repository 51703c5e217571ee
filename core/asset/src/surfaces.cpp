// Which surfaces the scene has, and which of them are drawn together.
#include <internal/bounds.hpp>
#include <internal/skeleton.hpp>
#include <internal/surface_visibility.hpp>
#include <internal/text.hpp>

#include <gloam/pose.hpp>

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

/// Whether an engine makes something other than a drawn mesh of a node of this name.
bool is_collider_name(std::string_view name) {
  std::string text = lower_case(name);
  for (const std::string_view prefix : {"UCX_", "UBX_", "USP_", "UCP_", "MCDCX_"}) // Unreal's.
    if (name.starts_with(prefix))
      return true;
  text.erase(text.find_last_not_of("0123456789 ._") + 1); // The number of a copy.
  // Godot's. A mesh with "-col" or "-convcol" is drawn as well.
  for (const std::string hint : {"colonly", "convcolonly", "navmesh", "occonly", "noimp"})
    if (text.ends_with('-' + hint) || text.ends_with('_' + hint) ||
        text.find('$' + hint) != std::string::npos)
      return true;
  return text.ends_with("collider") || text.ends_with("_collision"); // Usual in Unity projects.
}

/// A file of nothing but colliders is meant to be looked at.
void hide_colliders(const Character& character, std::vector<SceneNode>& nodes) {
  std::vector<SurfaceVisibility*> colliders;
  bool draws_others = false;
  for (auto& [index, visibility] : nodes) {
    const Node& node = character.nodes[index];
    if (!node.mesh || visibility.hidden)
      continue;
    // The importer may put a mesh in a child, which it names after the mesh: "NAME.geometry".
    const std::string& mesh = character.meshes[*node.mesh].name;
    if (is_collider_name(node.name.empty() || node.name == mesh + ".geometry" ? mesh : node.name))
      colliders.push_back(&visibility);
    else
      draws_others = true;
  }
  for (SurfaceVisibility* collider : colliders)
    collider->hidden = collider->is_collider = draws_others;
}

/// "Body_LOD1" and "BodyLOD1" are level 1 of the stem "body".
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
  if (word == std::string::npos)
    return std::nullopt;
  const bool is_joined = word > 0 && !is_separator(text[word - 1]);
  if (is_joined && name[word] != 'L')
    return std::nullopt;
  const char* digits = text.c_str() + word + 3;
  LevelName parsed{text.substr(0, is_joined || word == 0 ? word : word - 1)};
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

/// Whether the meshes of the two finest numbers fill about the same box, as levels of one model do.
bool levels_coincide(const Character& character, const std::map<std::size_t, LevelName>& names) {
  const Pose rest = rest_pose(character);
  std::map<std::size_t, Bounds<double>> boxes;
  for (const auto& [node, name] : names) {
    const std::size_t mesh = *character.nodes[node].mesh;
    Bounds<double>& box = boxes[name.number];
    for (std::size_t index = 0; index < character.meshes[mesh].primitives.size(); ++index)
      for (const glm::dvec3& point : pose_vertices(character, rest, {node, mesh, index}).positions)
        box.add(point);
  }
  const Bounds<double>& fine = boxes.begin()->second;
  const Bounds<double>& coarse = std::next(boxes.begin())->second;
  return glm::distance(fine.low, coarse.low) + glm::distance(fine.high, coarse.high) <=
         0.2 * fine.diagonal();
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
  // If no stem has two numbers, "Body_LOD0" and "Helmet_LOD1" may be parts of one level.
  const auto has_levels = [](const auto& stem) { return stem.second.size() > 1; };
  if (levels.size() < 2 ||
      (std::ranges::none_of(stems, has_levels) && !levels_coincide(character, names)))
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
  hide_colliders(character, nodes);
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
