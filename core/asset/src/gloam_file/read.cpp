// Reads the .gloam file in a baked glTF back into an Occlusion.
#include "gloam_file/sections.hpp"

#include <internal/blend.hpp>
#include <internal/names.hpp>
#include <internal/skeleton.hpp>

#include <gloam/evaluate_kernels.h>

#include <fmt/core.h>
#include <glm/gtc/type_ptr.hpp>

#include <algorithm>
#include <map>

namespace gloam {
namespace {

/// The header's tables, each with the words of one record.
struct FileTables {
  explicit FileTables(RecordReader& header)
      : surfaces(header.table(12)), targets(header.table(8)),
        joints(header.table(2 + 4 * std::size_t{GLOAM_JOINT_INPUTS})), clips(header.table(11)),
        patches(header.table(17)), networks(header.table(11)) {
    header.skip(2); // The expressions, which the character has.
    RecordReader::require(header.integer() == sections_magic);
    for (RecordReader list = header.table(4); !list.at_end();) {
      std::string name = list.name();
      sections.emplace(std::move(name), list.table(1));
    }
    RecordReader::require(sections.contains("nodes") && sections.contains("gltf"));
  }

  RecordReader surfaces, targets, joints, clips, patches, networks;
  std::map<std::string, RecordReader> sections;
};

/// Checks the header, and leaves it at its first table.
RecordReader open_header(RecordReader::File& file) {
  RecordReader header(file, file.bytes);
  RecordReader::require(header.integer() == gloam_file_magic);
  if (const std::uint32_t version = header.integer(); version > gloam_file_version)
    throw Error(ErrorKind::unsupported,
                fmt::format("its bake is a .gloam file of version {}; use a newer gloam", version));
  RecordReader::require(header.integer() == file.bytes.size());
  const std::uint32_t checksum = header.integer();
  RecordReader::require(checksum == checksum_of(file.bytes.substr(16)));
  header.skip(3); // The rest values.
  return header;
}

bool has_these_surfaces(const Character& character, RecordReader records, RecordReader places) {
  for (const Surface& surface : surfaces_of(character)) {
    if (records.at_end())
      return false;
    records.skip(4);
    const std::size_t primitive = records.integer();
    records.skip(1);
    if (places.integer() != surface.node || primitive != surface.primitive ||
        records.integer() != primitive_of(character, surface).positions.size())
      return false;
    records.skip(5);
    places.skip(4);
  }
  return records.at_end();
}

/// A joint is found by its place in the hierarchy, or else by its index and name.
void read_joint_table(const Character& character, FileTables& tables, RecordReader places,
                      FileIndices& indices, std::vector<JointInput>& joints) {
  std::vector<std::string> names;
  while (!tables.joints.at_end()) {
    names.push_back(tables.joints.name());
    JointInput& joint = joints.emplace_back(JointInput{places.integer()});
    tables.joints.skip(GLOAM_JOINT_INPUTS); // The inverse of what follows.
    for (float* numbers : {glm::value_ptr(joint.inverse_rest), joint.low.data(), joint.high.data()})
      tables.joints.twelve(numbers);
  }
  FoundNodes found = find_nodes(character, joints.size(), tables.sections.at("nodes"));
  indices.nodes = std::move(found.nodes);
  const std::vector<std::optional<std::size_t>> parents = parents_of(character);
  for (std::size_t index = 0; index < joints.size(); ++index) {
    JointInput& joint = joints[index];
    joint.node = found.joints[index].value_or(joint.node);
    if (found.joints[index] ||
        (joint.node < parents.size() && character.nodes[joint.node].name == names[index]))
      joint.parent = parents[joint.node];
    else
      indices.has_all_joints = false;
  }
}

/// A target that is gone becomes 0; what reads it is dropped afterwards.
std::vector<std::size_t> read_target_list(RecordReader& record, const FileIndices& indices) {
  std::vector<std::size_t> targets = record.indices(indices.targets.size());
  for (std::size_t& target : targets)
    target = indices.targets[target].value_or(0);
  return targets;
}

MixPatch read_patch_record(RecordReader& record, const FileIndices& indices) {
  return {.vertices = record.array<std::uint32_t>(),
          .targets = read_target_list(record, indices),
          .onsets = record.array<float>(),
          .hidden = record.scaled<std::int16_t>(),
          .levels = record.scaled<std::int16_t>(),
          .gates = record.scaled<std::int16_t>(),
          .floor = record.number(),
          .noise = record.number()};
}

CorrectionNetwork read_network_record(RecordReader& record, const FileIndices& indices) {
  CorrectionNetwork network{.vertices = record.array<std::uint32_t>()};
  for (const std::size_t input : record.indices(no_record)) {
    RecordReader::require(input >= indices.targets.size() || network.parts.empty());
    if (input < indices.targets.size())
      network.targets.push_back(indices.targets[input].value_or(0));
    else
      network.parts.push_back(input - indices.targets.size());
  }
  network.joint_inputs = record.array<std::uint32_t>();
  for (RecordReader layers = record.table(3); !layers.at_end();)
    network.layers.push_back(layers.scaled<std::int16_t>());
  network.output = record.scaled<std::int8_t>();
  return network;
}

ClipCorrection read_clip_record(RecordReader& record) {
  ClipCorrection clip{.times = record.array<float>(), .vertices = record.array<std::uint32_t>()};
  const auto ends = record.array<std::uint32_t>();
  const auto keys = record.array<std::uint32_t>();
  const gloam_numbers packed{keys.data(), keys.size(), sizeof(std::uint32_t), record.number()};
  for (std::size_t next = 0; const std::uint32_t end : ends) {
    RecordReader::require(end <= keys.size());
    for (std::vector<ClipKey>& own = clip.keys.emplace_back(); next < end; ++next) {
      ClipKey& key = own.emplace_back();
      key.time = gloam_read_key(&packed, next, &key.value);
    }
  }
  return clip;
}

void read_clip_table(const Character& character, RecordReader records, const WarningCallback& warn,
                     std::vector<ClipCorrection>& clips) {
  while (!records.at_end()) {
    const auto named = std::ranges::find(character.clips, records.name(), &Clip::name);
    ClipCorrection clip = read_clip_record(records);
    clip.clip = static_cast<std::size_t>(named - character.clips.begin());
    if (named != character.clips.end())
      clips.push_back(std::move(clip));
    else
      warn("names a clip that was renamed or removed; bake again");
  }
}

void drop_stale(const FileIndices& indices, const WarningCallback& warn, Corrections& corrections) {
  if (std::ranges::count(indices.targets, std::optional<std::size_t>()) > 0 &&
      !(corrections.mixes.empty() && corrections.networks.empty())) {
    warn("names a target that was renamed or removed since the bake, so the corrections for mixes "
         "and joints are left out; bake again");
    corrections.mixes.clear();
    corrections.networks.clear();
  }
  if (!indices.has_all_joints) {
    warn("names a joint that was removed or moved since the bake, so the corrections for joints "
         "are left out, and any stored light; bake again");
    corrections.joints.clear();
    corrections.contacts.clear();
    std::erase_if(corrections.networks,
                  [](const CorrectionNetwork& network) { return !network.joint_inputs.empty(); });
  }
}

} // namespace

void read_embedded_file(std::string_view bytes, const Character& character,
                        const WarningCallback& warn, Occlusion& occlusion) {
  RecordReader::File file{bytes};
  RecordReader header = open_header(file);
  FileTables tables(header);
  RecordReader& places = tables.sections.at("gltf");
  if (!has_these_surfaces(character, tables.surfaces, places.table(5))) {
    warn("no longer matches the scene's meshes, so the corrections are left out; bake again");
    return;
  }
  FileIndices indices;
  for (; !tables.targets.at_end(); tables.targets.skip(6))
    indices.targets.push_back(target_named(character, tables.targets.name()));
  Corrections& corrections = occlusion.corrections;
  read_joint_table(character, tables, places.table(1), indices, corrections.joints);
  read_clip_table(character, tables.clips, warn, corrections.clips);
  while (!tables.patches.at_end())
    corrections.mixes.push_back(read_patch_record(tables.patches, indices));
  while (!tables.networks.at_end())
    corrections.networks.push_back(read_network_record(tables.networks, indices));
  for (const Section& section : bake_sections())
    if (const auto found = tables.sections.find(section.name); found != tables.sections.end())
      section.read(character, indices, found->second, occlusion);
  drop_stale(indices, warn, corrections);
  RecordReader::require(corrections_fit(character, occlusion));
}

} // namespace gloam
