#include <baker/map_lookup.hpp>

#include "scene/texture.hpp"

#include <internal/occlusion_maps.hpp>

namespace gloam {

MapLookup::MapLookup(const Character& character, const Occlusion& occlusion)
    : occlusion_(occlusion), maps_(occlusion.surfaces.size()) {
  for (const OcclusionMap& map : occlusion.maps) {
    for (const std::size_t surface : map.surfaces)
      maps_[surface] = images_.size();
    images_.push_back(decode_map(character, map));
  }
  for (std::size_t index = 0; const Surface& surface : surfaces_of(character)) {
    const Primitive& primitive = primitive_of(character, surface);
    const std::optional<std::size_t> map = maps_[index++];
    if (map && occlusion.maps[*map].uv_set)
      std::ranges::copy(primitive.uv_sets[*occlusion.maps[*map].uv_set], std::back_inserter(uvs_));
    else
      for (std::size_t vertex = 0; vertex < primitive.positions.size(); ++vertex)
        uvs_.push_back(ramp_uv(map ? occlusion.map_references[uvs_.size()] : 1.0F));
  }
}

MapValues MapLookup::at(std::size_t surface, glm::uvec3 corners, glm::vec3 weights,
                        float value) const {
  const std::optional<std::size_t> map = maps_[surface];
  if (!map)
    return {1.0F, value};
  const float texel = filtered_texel(images_[*map], {}, interpolated(uvs_, corners, weights), 0);
  const float reference = interpolated(occlusion_.map_references, corners, weights);
  return {texel, occlusion_.maps[*map].uv_set ? with_map_detail(value, texel, reference) : value};
}

} // namespace gloam
