#pragma once

#include "gloam_file/record_reader.hpp"
#include "gloam_file/record_writer.hpp"

#include <gloam/occlusion.hpp>

#include <bit>

// The .gloam file, as docs/gloam-file.md specifies it.
namespace gloam {

static_assert(std::endian::native == std::endian::little);

inline constexpr std::uint32_t gloam_file_magic = 0x4D4F4C47; ///< "GLOM".
inline constexpr std::uint32_t sections_magic = 0x54434553;   ///< "SECT".
inline constexpr std::uint32_t gloam_file_version = 2;        ///< The latest.
inline constexpr std::size_t no_record = UINT32_MAX;          ///< -1 in the file.

/// For each node, the targets that its mesh lacks but is affected by, ascending.
using GainedTargets = std::vector<std::vector<std::size_t>>;

/// The file as a baked glTF carries it: without the rest values and deltas, which are attributes.
[[nodiscard]] std::string write_embedded_file(const Character& character,
                                              const Occlusion& occlusion,
                                              const GainedTargets& gained);

/// Adds to `occlusion`, which has the attributes' values, all else that such a file holds. What an
/// edit of the character has made stale is left out, with a warning.
void read_embedded_file(std::string_view bytes, const Character& character,
                        const WarningCallback& warn, Occlusion& occlusion);

/// FNV-1a by words, each step followed by a rotation. A last part of a word is padded with zeros.
[[nodiscard]] inline std::uint32_t checksum_of(std::string_view bytes,
                                               std::uint32_t checksum = 2166136261U) {
  for (std::size_t first = 0; first < bytes.size(); first += 4) {
    std::uint32_t word = 0;
    if (bytes.size() - first >= 4)
      std::memcpy(&word, &bytes[first], 4);
    else
      std::memcpy(&word, &bytes[first], bytes.size() - first);
    checksum = std::rotl((checksum ^ word) * 16777619U, 13);
  }
  return checksum;
}

} // namespace gloam
