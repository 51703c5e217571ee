#pragma once

#include "gltf/field.hpp"

#include <gloam/document.hpp>

#include <array>
#include <filesystem>
#include <map>
#include <memory>

namespace gloam::gltf {

/// A view of immutable bytes, with shared ownership of their storage.
struct Bytes {
  std::shared_ptr<const std::string> owner{};
  std::string_view data{};
};

[[nodiscard]] inline Bytes share(std::string bytes) {
  auto owner = std::make_shared<const std::string>(std::move(bytes));
  return {owner, *owner};
}

/// By the index of a buffer view or accessor.
using DecodedData = std::map<std::size_t, Bytes>;

/// An image that a URI names.
struct LinkedImage {
  std::filesystem::path path{};        ///< Empty for a data URI.
  std::optional<std::size_t> buffer{}; ///< Nothing, if reading it was not allowed.
};

/// A glTF file in memory. A copy shares the binary data.
struct File {
  Json json = Json::object();
  /// The file's own buffers, then those of linked images and of new buffer views, which
  /// `json["buffers"]` does not list. One with no owner is a meshopt fallback buffer.
  std::vector<Bytes> buffers{};
  std::map<std::size_t, LinkedImage> images{};
  std::string other_chunks{};      ///< Unknown GLB chunks, verbatim.
  DecodedData decoded_views{};     ///< From meshopt.
  DecodedData decoded_accessors{}; ///< From Draco, tightly packed.
};

inline constexpr std::string_view draco_extension = "KHR_draco_mesh_compression";
inline constexpr std::array<std::string_view, 2> meshopt_extensions{"EXT_meshopt_compression",
                                                                    "KHR_meshopt_compression"};
inline constexpr std::string_view instancing_extension = "EXT_mesh_gpu_instancing";
inline constexpr std::string_view visibility_extension = "KHR_node_visibility";
inline constexpr std::string_view levels_extension = "MSFT_lod";

// GLB's magic number and chunk types.
inline constexpr std::string_view glb_magic = "glTF";
inline constexpr std::string_view glb_json_chunk = "JSON";
inline constexpr std::string_view glb_binary_chunk{"BIN\0", 4};

/// Parses .glb or .gltf, whichever `bytes` holds, and reads the files that it names in `folder`.
[[nodiscard]] File load_file(const Bytes& bytes, const std::optional<std::filesystem::path>& folder,
                             const ReadOptions& options);

/// Repairs what early VRM exporters wrote and glTF forbids, with a warning for each kind.
void repair_exporter_errors(Json& json, const WarningCallback& on_warning);

/// Throws unless the indices among views, accessors, meshes and animations are all in range.
void check_references(const File& file);

/// Writes one file with one buffer. Binary glTF embeds linked images, and .gltf links them anew.
void save_file(const File& file, const std::filesystem::path& path);

/// The bytes that the `buffer`, `byteOffset` and `byteLength` of `range` name.
[[nodiscard]] std::string_view range_bytes(const File& file, const Field& range);

/// The bytes of the buffer view that `reference` names, decompressed.
[[nodiscard]] std::string_view view_bytes(const File& file, const Field& reference);

/// Adds a name to `extensionsUsed`, once.
void use_extension(File& file, std::string_view name);

/// The MIME type from an image's magic number, or `application/octet-stream`.
[[nodiscard]] std::string sniff_mime_type(std::string_view bytes);

} // namespace gloam::gltf
