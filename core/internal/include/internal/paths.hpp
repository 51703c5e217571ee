#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace gloam {

/// With forward slashes.
[[nodiscard]] std::string to_utf8(const std::filesystem::path& path);
[[nodiscard]] std::filesystem::path from_utf8(std::string_view text);

/// In lower case, with its dot.
[[nodiscard]] std::string extension_of(const std::filesystem::path& path);

/// The absolute path of the folder that holds `file`.
[[nodiscard]] std::filesystem::path folder_of(const std::filesystem::path& file);

/// Whether a model's reference names another computer: `https://host/a.png`, `\\host\a.png`.
[[nodiscard]] bool is_remote(std::string_view reference);

/// The regular file that a model in `folder` means by `reference` (UTF-8, not percent-encoded).
/// Accepts backslashes and ignores ASCII case. An absolute path, as the author's computer had it,
/// is first sought by its last parts under `folder`. The result may lie outside `folder`.
[[nodiscard]] std::optional<std::filesystem::path> find_file(const std::filesystem::path& folder,
                                                             std::string_view reference);

/// Finds an image that is not where a model in `folder` says, or that lies outside its tree: by the
/// last parts of `reference` in each of `texture_folders`, in the model's own Textures/, and then
/// in the Textures/ beside a folder called Models, Meshes, Source or FBX. The result lies inside
/// one of those, so it may be read without `allow_outside_files`.
[[nodiscard]] std::optional<std::filesystem::path>
find_texture(const std::filesystem::path& folder, std::string_view reference,
             std::span<const std::filesystem::path> texture_folders);

/// Whether `file` lies in the tree of `folder`, once symbolic links are followed.
[[nodiscard]] bool is_inside(const std::filesystem::path& folder,
                             const std::filesystem::path& file);

} // namespace gloam
