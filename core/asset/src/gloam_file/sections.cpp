// The sections of a .gloam file that hold part of a bake.
#include "gloam_file/sections.hpp"

#include <algorithm>
#include <array>

namespace gloam {
namespace {

bool has_onsets(const Occlusion& occlusion) {
  return std::ranges::any_of(occlusion.corrections.networks,
                             [](const CorrectionNetwork& one) { return !one.onsets.empty(); });
}

void write_onsets(const Character&, const Occlusion& occlusion, RecordWriter& records) {
  for (const CorrectionNetwork& network : occlusion.corrections.networks)
    records.array(network.onsets);
}

void read_onsets(const Character&, const FileIndices&, RecordReader& records,
                 Occlusion& occlusion) {
  for (CorrectionNetwork& network : occlusion.corrections.networks)
    network.onsets = records.array<float>();
}

bool has_light(const Occlusion& occlusion) {
  return !occlusion.light.empty();
}

void write_light(const Character&, const Occlusion& occlusion, RecordWriter& words) {
  for (const std::uint32_t word : occlusion.light)
    words.integer(word);
}

void read_light(const Character&, const FileIndices& indices, RecordReader& words,
                Occlusion& occlusion) {
  while (indices.has_all_joints && !words.at_end())
    occlusion.light.push_back(words.integer());
}

bool has_parts(const Occlusion& occlusion) {
  return !occlusion.corrections.parts.empty();
}

bool has_contacts(const Occlusion& occlusion) {
  return !occlusion.corrections.contacts.empty();
}

void write_contacts(const Character&, const Occlusion& occlusion, RecordWriter& records) {
  for (const ContactShadows& contacts : occlusion.corrections.contacts) {
    records.array(contacts.joints);
    for (const auto* bytes :
         {&contacts.bones, &contacts.casters, &contacts.blocks, &contacts.receivers})
      records.array(*bytes);
    records.array(contacts.cells);
  }
}

void read_contacts(const Character&, const FileIndices&, RecordReader& records,
                   Occlusion& occlusion) {
  while (!records.at_end()) {
    ContactShadows& contacts = occlusion.corrections.contacts.emplace_back();
    contacts.joints = records.array<std::uint32_t>();
    for (auto* bytes : {&contacts.bones, &contacts.casters, &contacts.blocks, &contacts.receivers})
      *bytes = records.array<std::byte>();
    contacts.cells = records.array<std::uint32_t>();
  }
}

bool has_maps(const Occlusion& occlusion) {
  return !occlusion.maps.empty();
}

constexpr std::array all_sections{
    Section{"parts", 2, has_parts, write_parts, read_parts},
    Section{"light", 1, has_light, write_light, read_light},
    Section{"onsets", 2, has_onsets, write_onsets, read_onsets},
    Section{"contacts", 2, has_contacts, write_contacts, read_contacts},
    Section{"texture", 1, has_maps, write_texture_section, read_texture_section},
};

} // namespace

std::span<const Section> bake_sections() {
  return all_sections;
}

std::vector<Section> sections_of(const Occlusion& occlusion) {
  std::vector<Section> present;
  for (const Section& section : all_sections)
    if (section.is_present(occlusion))
      present.push_back(section);
  return present;
}

} // namespace gloam
