#include <baker/motion.hpp>

#include <internal/glob.hpp>
#include <internal/paths.hpp>
#include <internal/text.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace gloam {
namespace {

using NodeMap = std::map<std::size_t, std::size_t>; ///< From the motion's nodes to the character's.

/// Lower case, with no namespace ("mixamorig:") and no separators, which exporters rewrite.
std::string plain_joint_name(std::string_view name) {
  std::string plain = lower_case(name.substr(name.find_last_of(":|") + 1));
  std::erase_if(plain, [](char letter) {
    return std::string_view(" ._-").find(letter) != std::string_view::npos;
  });
  return plain;
}

/// The prefix that, put before `bare` names, gives the most of the `full` ones.
std::string likeliest_prefix(const std::set<std::string>& bare, const std::set<std::string>& full,
                             std::size_t& matches) {
  std::map<std::string, std::size_t> votes;
  for (const std::string& name : full)
    for (std::size_t length = 0; length < name.size(); ++length)
      if (bare.contains(name.substr(length)))
        ++votes[name.substr(0, length)];
  const auto best =
      std::ranges::max_element(votes, {}, [](const auto& vote) { return vote.second; });
  matches = best == votes.end() ? 0 : best->second;
  return best == votes.end() ? "" : best->first;
}

NodeMap match_nodes(const Character& motion, const Character& character) {
  std::set<std::string> theirs;
  std::set<std::string> ours;
  std::map<std::string, std::size_t> by_name;
  std::map<std::string, std::size_t> by_plain_name;
  for (const Node& node : motion.nodes)
    theirs.insert(plain_joint_name(node.name));
  // A joint and a mesh may share a name, and then the joint is meant.
  for (const bool has_mesh : {false, true}) {
    for (std::size_t node = 0; node < character.nodes.size(); ++node) {
      const Node& own = character.nodes[node];
      if (own.name.empty() || own.mesh.has_value() != has_mesh)
        continue;
      ours.insert(plain_joint_name(own.name));
      by_name.emplace(own.name, node);
      by_plain_name.emplace(plain_joint_name(own.name), node);
    }
  }
  std::size_t by_adding = 0;
  std::size_t by_removing = 0;
  const std::string added = likeliest_prefix(theirs, ours, by_adding);
  const std::string removed = likeliest_prefix(ours, theirs, by_removing);

  NodeMap matches;
  for (std::size_t node = 0; node < motion.nodes.size(); ++node) {
    const std::string& name = motion.nodes[node].name;
    std::string plain = plain_joint_name(name);
    if (by_adding >= by_removing)
      plain.insert(0, added);
    else if (plain.starts_with(removed))
      plain.erase(0, removed.size());
    if (by_name.contains(name))
      matches[node] = by_name[name];
    else if (!name.empty() && by_plain_name.contains(plain))
      matches[node] = by_plain_name[plain];
  }
  return matches;
}

/// The median ratio of the bones' lengths. Warns if most bones point elsewhere: the two skeletons'
/// rotations then mean different things.
double length_ratio(const MotionSource& source, const Character& character, const NodeMap& matches,
                    const WarningCallback& warn) {
  std::vector<double> ratios;
  std::size_t turned = 0;
  for (const auto& [from, to] : matches) {
    const glm::dvec3 theirs = source.character->nodes[from].translation;
    const glm::dvec3 ours = character.nodes[to].translation;
    if (const double product = glm::length(theirs) * glm::length(ours); product > 0.0) {
      ratios.push_back(glm::length(ours) / glm::length(theirs));
      turned += glm::dot(theirs, ours) < 0.8 * product ? 1 : 0;
    }
  }
  if (warn && 2 * turned > ratios.size())
    warn(fmt::format("{}: its joints have other axes than the model's, so its poses will be wrong; "
                     "retarget it to the model's skeleton first",
                     source.name));
  std::ranges::sort(ratios);
  return ratios.empty() ? 1.0 : ratios[ratios.size() / 2];
}

std::string clip_name(const MotionSource& source, const Clip& clip) {
  const std::string stem = to_utf8(from_utf8(source.name).stem());
  const bool generic =
      std::ranges::any_of(std::array{"*mixamo.com*", "*Take 001", "clip?"},
                          [&](auto glob) { return glob_matches(glob, clip.name); });
  if (!generic)
    return clip.name;
  return source.character->clips.size() == 1 ? stem : stem + "/" + clip.name;
}

} // namespace

std::vector<Clip> retarget_clips(const MotionSource& source, const Character& character,
                                 const WarningCallback& warn) {
  const Character& motion = *source.character;
  validate(motion);
  if (motion.clips.empty())
    throw Error(ErrorKind::argument, fmt::format("the motion file {} has no clips", source.name));
  const NodeMap matches = match_nodes(motion, character);
  const double ratio = length_ratio(source, character, matches, warn);
  std::set<std::string> unmatched;
  bool drives_targets = false;
  std::vector<Clip> clips;
  for (const Clip& clip : motion.clips) {
    Clip own{clip_name(source, clip)};
    for (Channel channel : clip.channels) {
      if (channel.property == Property::weights) {
        drives_targets = true;
      } else if (!matches.contains(channel.node)) {
        unmatched.insert(motion.nodes[channel.node].name);
      } else {
        channel.node = matches.at(channel.node);
        if (channel.property == Property::translation)
          for (float& value : channel.values)
            value = static_cast<float>(value * ratio);
        own.channels.push_back(std::move(channel));
      }
    }
    if (!own.channels.empty())
      clips.push_back(std::move(own));
  }
  if (clips.empty())
    throw Error(
        ErrorKind::argument,
        fmt::format("the motion file {} moves none of the model's joints; it moves: {:.300}",
                    source.name, fmt::format("{}", fmt::join(unmatched, ", "))));
  if (warn && !unmatched.empty())
    warn(fmt::format("{}: {} of its joints are not in the model, and are left out: {:.300}",
                     source.name, unmatched.size(), fmt::format("{}", fmt::join(unmatched, ", "))));
  if (warn && drives_targets)
    warn(fmt::format("{}: its morph target weights are left out; only joints are taken",
                     source.name));
  return clips;
}

std::vector<Clip> motion_clips(const Character& character, const BakeSettings& settings,
                               const WarningCallback& warn) {
  if (settings.motions.empty())
    return character.clips;
  std::vector<Clip> clips;
  for (const MotionSource& source : settings.motions) {
    const std::size_t before = clips.size();
    if (source.character)
      std::ranges::move(retarget_clips(source, character, warn), std::back_inserter(clips));
    else
      std::ranges::copy_if(character.clips, std::back_inserter(clips),
                           [&](const Clip& clip) { return glob_matches(source.name, clip.name); });
    if (clips.size() == before)
      throw Error(ErrorKind::argument,
                  fmt::format("the motion '{}' is not a file, and matches no clip of the model",
                              source.name));
  }
  return clips;
}

} // namespace gloam
