#include <internal/occlusion_maps.hpp>

#include <internal/blend.hpp>

#include <gloam/error.hpp>

#include <fmt/core.h>

#include <utility>

namespace gloam {
namespace {

constexpr int ramp_width = 512;
constexpr int ramp_height = 4; ///< One block of a compressed format.
constexpr int ramp_margin = 128;

} // namespace

Image ramp_image() {
  std::vector<std::uint8_t> texels(std::size_t{ramp_width} * ramp_height);
  for (int texel = 0; texel < std::ssize(texels); ++texel)
    texels[texel] = static_cast<std::uint8_t>(std::clamp(texel % ramp_width - ramp_margin, 0, 255));
  return encode_grey_png(ramp_width, texels);
}

glm::vec2 ramp_uv(float value) {
  return {(ramp_margin + 0.5F + 255.0F * value) / ramp_width, 0.5F};
}

std::string map_name(const Character& character, const OcclusionMap& map) {
  const std::optional<std::size_t> material =
      primitive_of(character, surfaces_of(character)[map.surfaces.front()]).material;
  if (!material)
    return "default";
  const std::string& name = character.materials[*material].name;
  return name.empty() ? fmt::format("material{}", *material) : name;
}

Pixels decode_map(const Character& character, const OcclusionMap& map) {
  std::optional<Pixels> pixels = decode_image(map.image);
  if (!pixels)
    throw Error(ErrorKind::malformed,
                fmt::format("the occlusion map of '{}' is damaged, or not PNG, JPEG or WebP",
                            map_name(character, map)));
  return std::move(*pixels);
}

bool maps_fit(const Character& character, const Occlusion& occlusion) {
  const std::vector<Surface> surfaces = surfaces_of(character);
  std::vector<std::uint8_t> is_taken(surfaces.size());
  for (const OcclusionMap& map : occlusion.maps) {
    const auto fits = [&](std::size_t surface) {
      if (surface >= surfaces.size() || std::exchange(is_taken[surface], 1) != 0)
        return false;
      const Primitive& primitive = primitive_of(character, surfaces[surface]);
      return primitive.material == primitive_of(character, surfaces[map.surfaces[0]]).material &&
             (!map.uv_set ||
              (*map.uv_set < primitive.uv_sets.size() && !primitive.uv_sets[*map.uv_set].empty()));
    };
    if (map.surfaces.empty() || !std::ranges::all_of(map.surfaces, fits))
      return false;
  }
  const auto is_share = [](float value) { return value >= 0.0F && value <= 1.0F; };
  return occlusion.maps.empty() || (occlusion.map_references.size() == count_vertices(occlusion) &&
                                    std::ranges::all_of(occlusion.map_references, is_share));
}

} // namespace gloam
