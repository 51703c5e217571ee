#pragma once

#include "gltf/reader.hpp"

// Targets of one name are one target, unless the file itself moves their meshes apart.
namespace gloam::gltf {

/// What the file's defaults, clips and expressions tell. Needs its meshes, nodes and clips.
[[nodiscard]] TargetRenames find_separate_targets(const Reader& reader, const Character& character);

/// What a file's bake was made with.
[[nodiscard]] TargetRenames read_separate_targets(const Field& root, const Character& character);

void write_separate_targets(const TargetRenames& renames, File& file);

/// For each name that was shared, the names that it has become.
using SharedNames = std::map<std::string, std::set<std::string>>;

[[nodiscard]] SharedNames rename_targets(const TargetRenames& renames, Character& character);

/// Makes each shared name an expression, so that it still moves all of its meshes.
void add_shared_names(const SharedNames& shared, Character& character);

} // namespace gloam::gltf
