#include "gltf/separate_targets.hpp"

#include "channel.hpp"
#include "gltf/record.hpp"
#include "gltf/vrm.hpp"

#include <internal/bounds.hpp>
#include <internal/names.hpp>
#include <internal/split_name.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace gloam::gltf {
namespace {

constexpr int compared_times = 16; ///< In each clip, beside the extremes of its keys.
constexpr float same_weight = 0.05F;

/// One mesh's target, and the weights that the file gives it.
struct TargetUse {
  std::size_t node = 0;
  std::size_t slot = 0;
  std::vector<float> weights{};
  std::size_t group = 0; ///< The first use that moves alike.
};

/// As tools number new shapes: "Key 1", "morphTarget0" or "3".
bool is_default_name(const std::string& name) {
  const SplitName split = split_name(name);
  return split.side == Side::centre &&
         std::ranges::all_of(split.words, [](const std::string& word) {
           return (word[0] >= '0' && word[0] <= '9') ||
                  std::string_view(" key shape shapekey blend blendshape morph target ")
                          .find(' ' + word + ' ') != std::string_view::npos;
         });
}

/// For each of a node's targets: its default, and then the same number of weights for each clip.
std::vector<std::vector<float>> weights_over_clips(const Character& character, std::size_t node,
                                                   const std::vector<float>& defaults) {
  std::vector<std::vector<float>> all(defaults.size());
  const auto add = [&](const auto& weights) {
    for (std::size_t slot = 0; slot < all.size(); ++slot)
      all[slot].push_back(static_cast<float>(weights[slot]));
  };
  add(defaults);
  for (const Clip& clip : character.clips) {
    if (std::ranges::count(clip.channels, Property::weights, &Channel::property) == 0)
      continue;
    const auto channel = std::ranges::find_if(clip.channels, [&](const Channel& one) {
      return one.node == node && one.property == Property::weights;
    });
    const auto at = [&](double time) {
      return channel != clip.channels.end() ? sample_channel(*channel, time)
                                            : std::vector<double>(defaults.begin(), defaults.end());
    };
    for (int step = 0; step < compared_times; ++step)
      add(at(duration_of(clip) * step / compared_times));
    std::vector<double> peaks = at(0.0);
    for (std::size_t key = 0; channel != clip.channels.end() && key < channel->times.size(); ++key)
      std::ranges::transform(at(channel->times[key]), peaks, peaks.begin(),
                             [](double a, double b) { return std::max(std::abs(a), std::abs(b)); });
    add(peaks);
  }
  return all;
}

/// For each target that several meshes have, its use by the first node of each.
std::map<std::size_t, std::vector<TargetUse>> shared_target_uses(const Reader& reader,
                                                                 const Character& character) {
  std::vector<std::size_t> owners(character.targets.size());
  for (const Mesh& mesh : character.meshes)
    for (const std::size_t target : mesh.targets)
      ++owners[target];
  std::map<std::size_t, std::vector<TargetUse>> uses;
  if (std::ranges::all_of(owners, [](std::size_t count) { return count < 2; }))
    return uses;
  const Pose defaults = make_pose(character);
  const std::vector<SlotWeights> expressions = vrm_slot_weights(reader.file().json, character);
  std::set<std::size_t> seen;
  for (std::size_t node = 0; node < character.nodes.size(); ++node) {
    const std::optional<std::size_t> mesh = character.nodes[node].mesh;
    if (!mesh || character.meshes[*mesh].targets.empty() || !seen.insert(*mesh).second)
      continue;
    auto weights = weights_over_clips(character, node, defaults.node_weights[node]);
    for (std::size_t slot = 0; slot < weights.size(); ++slot) {
      for (const SlotWeights& binds : expressions)
        weights[slot].push_back(binds.contains({*mesh, slot}) ? binds.at({*mesh, slot}) : 0.0F);
      if (const std::size_t target = character.meshes[*mesh].targets[slot]; owners[target] > 1)
        uses[target].push_back({node, slot, std::move(weights[slot])});
    }
  }
  return uses;
}

/// Whether no two meshes that move differently touch, as those of two characters do not.
bool lie_apart(const Character& character, std::span<const TargetUse> uses,
               std::map<std::size_t, Bounds<double>>& boxes) {
  if (boxes.empty()) {
    const Pose rest = rest_pose(character);
    for (const Surface& surface : surfaces_of(character))
      for (const glm::dvec3& position : pose_vertices(character, rest, surface).positions)
        boxes[surface.node].add(position);
  }
  for (const TargetUse& one : uses)
    for (const TargetUse& other : uses)
      if (one.group != other.group &&
          glm::all(glm::lessThanEqual(glm::max(boxes[one.node].low, boxes[other.node].low),
                                      glm::min(boxes[one.node].high, boxes[other.node].high))))
        return false;
  return true;
}

/// Without the separators by which a name such as "jaw (beard.001)" would seem to have a prefix.
std::string label_of(const Mesh& mesh) {
  std::string label = mesh.name;
  std::ranges::replace_if(
      label,
      [](char letter) { return std::string_view(".:|_").find(letter) != std::string_view::npos; },
      ' ');
  return label;
}

std::vector<std::string> target_names_of(const Character& character, std::size_t mesh) {
  std::vector<std::string> names;
  for (const std::size_t target : character.meshes[mesh].targets)
    names.push_back(character.targets[target]);
  return names;
}

} // namespace

TargetRenames find_separate_targets(const Reader& reader, const Character& character) {
  TargetRenames renames;
  std::set<std::string> taken(character.targets.begin(), character.targets.end());
  std::map<std::size_t, Bounds<double>> boxes;
  for (auto& [target, uses] : shared_target_uses(reader, character)) {
    const auto is_near = [](float a, float b) { return std::abs(a - b) <= same_weight; };
    for (TargetUse& use : uses)
      while (!std::ranges::equal(uses[use.group].weights, use.weights, is_near))
        ++use.group;
    const std::string& name = character.targets[target];
    if (std::ranges::count(uses, 0U, &TargetUse::group) == std::ssize(uses) ||
        !(is_default_name(name) || lie_apart(character, uses, boxes)))
      continue;
    std::map<std::size_t, std::string> group_names;
    for (const TargetUse& use : uses) {
      const std::size_t mesh = *character.nodes[use.node].mesh;
      std::string& own = group_names[use.group];
      if (own.empty()) {
        own = fmt::format("{} ({})", name, label_of(character.meshes[mesh]));
        for (std::size_t number = mesh; own.ends_with("()") || !taken.insert(own).second; ++number)
          own = fmt::format("{} (mesh{})", name, number);
      }
      renames.try_emplace(mesh, target_names_of(character, mesh)).first->second[use.slot] = own;
    }
  }
  return renames;
}

TargetRenames read_separate_targets(const Field& root, const Character& character) {
  TargetRenames renames;
  for (std::size_t mesh = 0; mesh < character.meshes.size(); ++mesh) {
    std::vector<std::string> names;
    for (const Field& name : record_of(root["meshes"].at(mesh))["targetNames"].items())
      names.push_back(name.text());
    if (!names.empty() && names.size() == character.meshes[mesh].targets.size() &&
        names.size() == std::set(names.begin(), names.end()).size())
      renames[mesh] = std::move(names);
  }
  return renames;
}

void write_separate_targets(const TargetRenames& renames, File& file) {
  for (const auto& [mesh, names] : renames)
    edit_record(file.json["meshes"][mesh])["targetNames"] = names;
}

SharedNames rename_targets(const TargetRenames& renames, Character& character) {
  SharedNames shared;
  if (renames.empty())
    return shared;
  const std::vector<std::string> old_names = std::exchange(character.targets, {});
  std::vector<std::size_t> moved(old_names.size());
  std::map<std::string, std::size_t> indices;
  for (std::size_t mesh = 0; mesh < character.meshes.size(); ++mesh) {
    for (std::size_t slot = 0; std::size_t& target : character.meshes[mesh].targets) {
      const std::string& name =
          renames.contains(mesh) ? renames.at(mesh)[slot++] : old_names[target];
      if (name != old_names[target])
        shared[old_names[target]].insert(name);
      if (indices.emplace(name, character.targets.size()).second)
        character.targets.push_back(name);
      moved[target] = indices[name];
      target = indices[name];
    }
  }
  std::erase_if(character.target_synonyms,
                [&](const TargetSynonym& one) { return shared.contains(old_names[one.target]); });
  for (TargetSynonym& synonym : character.target_synonyms)
    synonym.target = moved[synonym.target];
  return shared;
}

void add_shared_names(const SharedNames& shared, Character& character) {
  for (const auto& [name, members] : shared) {
    if (target_named(character, name) ||
        std::ranges::count(character.expressions, name, &FacialExpression::name) > 0)
      continue;
    std::set<std::size_t> targets; // An alias may have joined some again.
    for (const std::string& member : members)
      targets.insert(find_target(character, member));
    FacialExpression& expression = character.expressions.emplace_back(FacialExpression{name});
    for (const std::size_t target : targets)
      expression.binds.push_back({target});
  }
}

} // namespace gloam::gltf
