// What a runtime needs to join the occlusion maps with the vertices. Their images are in the glTF.
#include "gloam_file/sections.hpp"

#include <internal/occlusion_maps.hpp>

#include <map>

namespace gloam {
namespace {

// What a surface has in place of its map's UV set.
constexpr std::int32_t has_no_map = -1;
constexpr std::int32_t has_ramp = -2;

constexpr float reference_steps = 65535.0F;

} // namespace

void write_texture_section(const Character&, const Occlusion& occlusion, RecordWriter& record) {
  std::vector<std::int32_t> sets(occlusion.surfaces.size(), has_no_map);
  for (const OcclusionMap& map : occlusion.maps)
    for (const std::size_t surface : map.surfaces)
      sets[surface] = map.uv_set ? static_cast<std::int32_t>(*map.uv_set) : has_ramp;
  std::vector<std::uint16_t> references(occlusion.map_references.size());
  std::ranges::transform(occlusion.map_references, references.begin(), [](float reference) {
    return static_cast<std::uint16_t>(std::lround(reference * reference_steps));
  });
  record.array(sets);
  record.array(references);
}

void read_texture_section(const Character& character, const FileIndices&, RecordReader& record,
                          Occlusion& occlusion) {
  const std::vector<Surface> surfaces = surfaces_of(character);
  const auto sets = record.array<std::int32_t>();
  RecordReader::require(sets.size() == surfaces.size());
  std::map<std::pair<std::optional<std::size_t>, std::int32_t>, std::vector<std::size_t>> groups;
  for (std::size_t surface = 0; surface < sets.size(); ++surface)
    if (sets[surface] != has_no_map)
      groups[{primitive_of(character, surfaces[surface]).material, sets[surface]}].push_back(
          surface);
  for (auto& [key, own] : groups)
    occlusion.maps.push_back(
        {std::move(own), key.second >= 0 ? std::optional<std::size_t>(key.second) : std::nullopt});
  for (const std::uint16_t reference : record.array<std::uint16_t>())
    occlusion.map_references.push_back(reference / reference_steps);
}

} // namespace gloam
