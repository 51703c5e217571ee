#pragma once

#include <cstdint>

// The reader's resource limits. docs/format.md states the same figures.
namespace gloam::gltf {

inline constexpr int max_json_depth = 128;
inline constexpr std::uint64_t max_json_values = 50'000'000;

/// In one accessor.
inline constexpr std::uint64_t max_elements = 500'000'000;

/// In the scene, a mesh counting once for each node and instance that places it.
inline constexpr std::uint64_t max_placed_vertices = 500'000'000;

/// Sparse, bufferless, shared and compressed data let a small file describe large arrays. All that
/// is decoded must fit in a flat allowance plus a multiple of the binary data that the file has.
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION // Or a fuzzer would spend its time filling arrays.
inline constexpr std::uint64_t base_decoded_bytes = std::uint64_t{1} << 20;
#else
inline constexpr std::uint64_t base_decoded_bytes = std::uint64_t{256} << 20;
#endif
inline constexpr std::uint64_t decoded_bytes_per_stored_byte = 256;
/// A file with very little binary data gets less, so that its refusal stays within 200 MB.
inline constexpr std::uint64_t small_file_decoded_bytes = std::uint64_t{96} << 20;
inline constexpr std::uint64_t small_file_bytes_per_stored_byte = 1024;
inline constexpr std::uint64_t max_decoded_bytes = std::uint64_t{sizeof(void*) > 4 ? 32 : 2} << 30;

} // namespace gloam::gltf
