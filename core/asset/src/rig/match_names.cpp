#include "rig/match_names.hpp"

#include <internal/text.hpp>

#include <algorithm>
#include <map>
#include <set>

namespace gloam {
namespace {

/// Lower case, with no namespace ("mixamorig:") and no separators, which exporters rewrite.
/// Sketchfab also appends a number to every name, as in "Hips_01".
std::vector<std::string> plain_names(const Character& character, bool without_suffix) {
  std::vector<std::string> names;
  for (const Node& node : character.nodes) {
    std::string plain = lower_case(node.name.substr(node.name.find_last_of(":|") + 1));
    if (const std::size_t last = plain.find_last_not_of("0123456789");
        without_suffix && last != std::string::npos && plain[last] == '_')
      plain.erase(last);
    std::erase_if(plain, [](char letter) {
      return std::string_view(" ._-").find(letter) != std::string_view::npos;
    });
    names.push_back(std::move(plain));
  }
  return names;
}

/// The prefix that, put before `bare` names, gives the most of the `full` ones, and how many.
std::pair<std::string, std::size_t> likeliest_prefix(const std::vector<std::string>& bare,
                                                     const std::vector<std::string>& full) {
  const std::set<std::string_view> known(bare.begin(), bare.end());
  std::map<std::string, std::size_t> votes{{"", 0}};
  for (const std::string_view name : std::set<std::string_view>(full.begin(), full.end()))
    for (std::size_t length = 0; length < name.size(); ++length)
      if (known.contains(name.substr(length)))
        ++votes[std::string(name.substr(0, length))];
  return *std::ranges::max_element(votes, {}, [](const auto& vote) { return vote.second; });
}

/// A joint and a mesh may share a name, and then the joint is meant.
std::map<std::string, std::size_t> nodes_by_name(const Character& character,
                                                 const std::vector<std::string>& names) {
  std::map<std::string, std::size_t> nodes;
  for (const bool has_mesh : {false, true})
    for (std::size_t node = 0; node < names.size(); ++node)
      if (!names[node].empty() && character.nodes[node].mesh.has_value() == has_mesh)
        nodes.emplace(names[node], node);
  return nodes;
}

Parents match_these(const Character& model, std::vector<std::string> ours, const Character& motion,
                    std::vector<std::string> theirs) {
  const auto [our_prefix, by_ours] = likeliest_prefix(theirs, ours);
  const auto [their_prefix, by_theirs] = likeliest_prefix(ours, theirs);
  const std::string& prefix = by_ours >= by_theirs ? our_prefix : their_prefix;
  for (std::string& name : by_ours >= by_theirs ? ours : theirs)
    if (name.starts_with(prefix))
      name.erase(0, prefix.size());
  const auto our_nodes = nodes_by_name(model, ours);
  const auto their_nodes = nodes_by_name(motion, theirs);
  Parents matches(ours.size());
  for (std::size_t node = 0; node < ours.size(); ++node)
    if (const auto found = their_nodes.find(ours[node]);
        found != their_nodes.end() && (!model.nodes[node].mesh || our_nodes.at(ours[node]) == node))
      matches[node] = found->second;
  return matches;
}

std::size_t count_distinct(const Parents& matches) {
  std::set distinct(matches.begin(), matches.end());
  return distinct.size() - distinct.count(std::nullopt);
}

} // namespace

Parents match_names(const Character& model, const Character& motion) {
  const auto own_names = [](const Character& character) {
    std::vector<std::string> names(character.nodes.size());
    std::ranges::transform(character.nodes, names.begin(), &Node::name);
    return names;
  };
  Parents best = match_these(model, own_names(model), motion, own_names(motion));
  for (const bool our_suffix : {false, true})
    for (const bool their_suffix : {false, true})
      if (Parents matches = match_these(model, plain_names(model, our_suffix), motion,
                                        plain_names(motion, their_suffix));
          count_distinct(matches) > count_distinct(best))
        best = std::move(matches);
  return best;
}

} // namespace gloam
