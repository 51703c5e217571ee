#pragma once

#include <gloam/occlusion.hpp>

#include <algorithm>
#include <span>

namespace gloam {

inline constexpr std::uint32_t min_texture_size = 16;
inline constexpr std::uint32_t max_texture_size = 8192;

/// A vertex's `value`, interpolated, with the detail of an occlusion map. It is the texel where the
/// value equals the reference, and the detail fades as a pose closes or opens the surface.
[[nodiscard]] inline float with_map_detail(float value, float texel, float reference) {
  const float share = std::min((value + 0.02F) / (reference + 0.02F),
                               std::max(1.25F - value, 0.0F) / (1.25F - reference));
  return std::clamp(value + (texel - reference) * share, 0.0F, std::max(value, 1.0F));
}

/// A PNG of one channel, top row first.
[[nodiscard]] Image encode_grey_png(int width, std::span<const std::uint8_t> texels);

/// Black to white, with margins so that no wrap mode or mip level mixes the two ends.
[[nodiscard]] Image ramp_image();

/// Where that image has a value.
[[nodiscard]] glm::vec2 ramp_uv(float value);

/// Its material's name, or else a number.
[[nodiscard]] std::string map_name(const Character& character, const OcclusionMap& map);

/// Throws if its image cannot be decoded.
[[nodiscard]] Pixels decode_map(const Character& character, const OcclusionMap& map);

/// Whether every length and index of the maps is right.
[[nodiscard]] bool maps_fit(const Character& character, const Occlusion& occlusion);

} // namespace gloam
