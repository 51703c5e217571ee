#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>

namespace gloam::cli {

/// Files by their asset name: the path below their folder, without .baked and the extension.
/// So heroes/ogre.fbx, heroes/ogre.baked.glb and heroes/ogre.baseline are all "heroes/ogre".
using Listing = std::map<std::string, std::filesystem::path>;

/// Whether the name is that of a bake, such as ogre.baked.glb.
[[nodiscard]] bool has_baked_name(const std::filesystem::path& path);

/// Adds one file, whatever its folder. Throws if its asset name is taken.
void list_file(const std::filesystem::path& path, Listing& listing);

/// Adds the files in a folder tree that are `wanted`, but none that is hidden.
void list_folder(const std::filesystem::path& folder,
                 const std::function<bool(const std::filesystem::path&)>& wanted, Listing& listing);

} // namespace gloam::cli
