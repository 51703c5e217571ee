#pragma once

#include "gloam_file/gloam_file.hpp"
#include "gltf/reader.hpp"

// All of a bake that is not vertex attributes: the .gloam file that a baked glTF carries.
namespace gloam::gltf {

void write_embedded(const Character& character, const Occlusion& occlusion,
                    const GainedTargets& gained, File& file);

/// Adds it to `occlusion`. What an edit has made stale is left out, with a warning.
void read_embedded(Reader& reader, const Character& character, Occlusion& occlusion);

/// The same from the record's `corrections`, which versions 1 and 2 have in its place.
void read_json_corrections(Reader& reader, const Character& character, Occlusion& occlusion);

/// How the file's corrections number the vertices.
[[nodiscard]] SharedVertices corrected_vertices(const Field& root_record);

/// Of the buffer views that the bake added.
[[nodiscard]] std::uint32_t added_checksum(const File& file);

} // namespace gloam::gltf
