#pragma once

#include <cstddef>
#include <span>

// What KHR_meshopt_compression adds to the older extension, written from its specification. Debian
// 12's meshoptimizer, 0.18, has neither part.
namespace gloam::gltf {

inline constexpr char meshopt_v1_header = '\xA1';

/// As meshopt_decodeVertexBuffer, for version 1 of the attribute stream: 0 is success.
/// `stride` is a multiple of 4, up to 256.
[[nodiscard]] int decode_meshopt_v1(void* destination, std::size_t count, std::size_t stride,
                                    const unsigned char* source, std::size_t size);

/// From YCoCg and alpha to RGBA, in place. `stride` is 4 or 8.
void decode_color_filter(std::span<char> elements, std::size_t stride);

} // namespace gloam::gltf
