#pragma once

#include <filesystem>
#include <span>
#include <string>

namespace gloam::cli {

/// Throws if `path` is a folder, is in a folder that does not exist, or is one of the files in
/// `keep`. Call it before the work, so that a mistyped path wastes no time and overwrites nothing.
void check_output(const std::filesystem::path& path, std::span<const std::string> keep);

/// Like check_output(), and also requires a glTF file extension.
void check_model_output(const std::filesystem::path& path, std::span<const std::string> keep);

/// ".baked.vrm" for a VRM avatar, whose players go by the name, and otherwise ".baked.glb".
[[nodiscard]] std::string baked_extension(const std::filesystem::path& input);

} // namespace gloam::cli
