// Undoes gain_targets() and drive_gained_targets(), by the records that they left.
#include "gltf/append.hpp"
#include "gltf/bake.hpp"
#include "gltf/channel_target.hpp"
#include "gltf/record.hpp"

namespace gloam::gltf {
namespace {

struct TargetCounts {
  std::size_t baked = 0;
  std::size_t own = 0;
  /// Targets were added or removed since the bake, so that the gained ones cannot be told from the
  /// mesh's own. They all stay, as do the channels that drive them.
  bool edited = false;
};

TargetCounts count_own_targets(const Field& mesh) {
  const std::size_t count = count_targets(mesh);
  const std::size_t gained = record_of(mesh)["gainedTargets"].size();
  if (gained > 0 && (gained > count || record_of(mesh)["ownTargets"].integer() != count - gained))
    return {count, count, true};
  return {count, count - gained};
}

/// Unmarks the zero accessors of gained targets, so that they outlive the bake.
void keep_zero_attributes(const Field& mesh, File& file) {
  for (const Field& primitive : mesh["primitives"].items())
    for (const Field& target : primitive["targets"].items())
      for (const std::string& name : target.keys())
        if (name != occlusion_attribute && !name.starts_with("COLOR_"))
          erase_extension(file.json["accessors"][target[name].index_into("accessors")],
                          gloam_extension);
}

void shorten_targets(std::size_t count, Json& mesh) {
  for (Json& primitive : items_of(mesh, "primitives"))
    shorten(primitive, "targets", count);
  shorten(mesh, "weights", count);
  if (mesh.contains("extras")) {
    shorten(mesh["extras"], "targetNames", count);
    if (mesh["extras"] == Json::object())
      mesh.erase("extras");
  }
}

/// The counts of the mesh whose weights a channel drives; zeros for any other channel.
TargetCounts counts_driven_by(const Field& channel, const Field& nodes,
                              const std::vector<TargetCounts>& counts) {
  const std::optional<ChannelTarget> target = read_channel_target(channel);
  if (!target || !target->is_all_weights())
    return {};
  const auto mesh = nodes.at(target->node)["mesh"].optional_index_into("meshes");
  return mesh ? counts[*mesh] : TargetCounts{};
}

/// For a sampler that was made after the bake, and so has weights for the gained targets too.
void narrow_sampler(const TargetCounts& counts, Json& sampler, File& file) {
  Reader reader(file);
  const Field field = reader.root().detached(sampler, "an animation's sampler");
  const std::vector<float> all = Accessor(reader, field["output"]).read<float>();
  const std::size_t parts = field["interpolation"].text("") == "CUBICSPLINE" ? 3 : 1;
  // In a file of version 1, the sampler of a pointer may not have been widened.
  if (all.size() == Accessor(reader, field["input"]).count() * parts * counts.own)
    return;
  std::vector<float> own;
  for (std::size_t index = 0; index < all.size(); ++index)
    if (index % counts.baked < counts.own)
      own.push_back(all[index]);
  sampler["output"] = append_floats(file, own);
}

void restore_animation(const Field& field, const std::vector<TargetCounts>& counts, Json& animation,
                       File& file) {
  Json channels = Json::array();
  std::set<std::uint64_t> samplers;
  for (const Field& channel : field["channels"].items()) {
    const TargetCounts driven = counts_driven_by(channel, Field(file.json)["nodes"], counts);
    const bool loses_targets = driven.own < driven.baked;
    const Field own_sampler = record_of(channel)["ownSampler"];
    if (loses_targets && is_added(channel))
      continue;
    const Field sampler = loses_targets && own_sampler ? own_sampler : channel["sampler"];
    if (samplers.insert(sampler.integer()).second && loses_targets && !own_sampler &&
        driven.own > 0)
      narrow_sampler(driven, animation.at("samplers").at(sampler.integer()), file);
    channels.push_back(channel.json());
    channels.back()["sampler"] = sampler.json();
    erase_extension(channels.back(), gloam_extension);
  }
  if (field["channels"])
    animation["channels"] = std::move(channels);
  std::size_t kept = field["samplers"].size();
  while (kept > 0 && is_added(field["samplers"].at(kept - 1)) && !samplers.contains(kept - 1))
    --kept;
  shorten(animation, "samplers", kept);
  for (Json& sampler : items_of(animation, "samplers"))
    erase_extension(sampler, gloam_extension);
}

} // namespace

void remove_gained_targets(File& file) {
  const Field root(file.json);
  std::vector<TargetCounts> counts;
  for (const Field& mesh : root["meshes"].items()) {
    const TargetCounts count = count_own_targets(mesh);
    if (count.edited)
      keep_zero_attributes(mesh, file);
    else if (count.own < count.baked)
      shorten_targets(count.own, file.json["meshes"][counts.size()]);
    counts.push_back(count);
  }
  for (std::size_t node = 0; node < root["nodes"].size(); ++node)
    if (const auto mesh = root["nodes"].at(node)["mesh"].optional_index_into("meshes");
        mesh && counts[*mesh].own < counts[*mesh].baked)
      shorten(file.json["nodes"][node], "weights", counts[*mesh].own);
  for (std::size_t index = 0; index < root["animations"].size(); ++index)
    restore_animation(root["animations"].at(index), counts, file.json["animations"][index], file);
}

} // namespace gloam::gltf
