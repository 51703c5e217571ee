#pragma once

#include <cstdint>

// What a file may ask of the reader. docs/format.md states the same figures.
namespace gloam::gltf {

inline constexpr int deepest_json = 128;
inline constexpr std::uint64_t most_json_values = 50'000'000;

/// In one accessor.
inline constexpr std::uint64_t most_elements = 500'000'000;

/// In the scene, a mesh counting once for each node and instance that places it.
inline constexpr std::uint64_t most_placed_vertices = 500'000'000;

/// Sparse, bufferless, shared and compressed data let a small file describe large arrays. All that
/// is decoded must fit in a flat allowance plus a multiple of the binary data that the file has.
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION // Or a fuzzer would spend its time filling arrays.
inline constexpr std::uint64_t free_decoded_bytes = std::uint64_t{1} << 20;
#else
inline constexpr std::uint64_t free_decoded_bytes = std::uint64_t{256} << 20;
#endif
inline constexpr std::uint64_t decoded_bytes_per_stored_byte = 256;
inline constexpr std::uint64_t most_decoded_bytes = std::uint64_t{32} << 30;

} // namespace gloam::gltf
