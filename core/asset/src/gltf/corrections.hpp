#pragma once

#include "gltf/reader.hpp"

// Mixes and clips, in the `corrections` of the file's record.
namespace gloam::gltf {

void write_corrections(const Character& character, const Occlusion& occlusion, File& file);

/// Fills in occlusion.corrections. Those that an edit has made stale are left out, with a warning.
void read_corrections(Reader& reader, const Character& character, Occlusion& occlusion);

/// The record's `surfaces`, which fix how vertices are counted.
[[nodiscard]] Json counted_surfaces(const Character& character);

} // namespace gloam::gltf
