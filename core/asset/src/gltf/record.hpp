#pragma once

#include "gltf/file.hpp"

#include <functional>
#include <span>

// An object's record is its GLOAM_occlusion extension; docs/format.md specifies them all.
namespace gloam::gltf {

inline constexpr std::string_view gloam_extension = "GLOAM_occlusion";
inline constexpr std::uint64_t format_version = 3; ///< The latest.
inline constexpr std::string_view occlusion_attribute = "_OCCLUSION";

[[nodiscard]] inline Field record_of(const Field& object) {
  return object.extension(gloam_extension);
}

/// Makes the record if the object has none.
[[nodiscard]] Json& edit_record(Json& object);

/// The file's own record, with its version, and declared in `extensionsUsed`.
[[nodiscard]] Json& edit_root_record(File& file);

/// Whether a bake added the object. The next bake removes it.
[[nodiscard]] inline bool is_added(const Field& object) {
  return record_of(object)["added"].flag(false);
}

void mark_added(Json& object);

/// Erases `extensions` too, if that leaves it empty.
void erase_extension(Json& object, std::string_view name);

/// The items of an array in `object`, to be edited. None, if it has no such array.
[[nodiscard]] std::span<Json> items_of(Json& object, std::string_view key);

/// Cuts an array in `object` down to `size`. Erases it if that is 0: glTF has no empty arrays.
void shorten(Json& object, std::string_view key, std::size_t size);

/// Visits each index by which an accessor or an image names a buffer view.
void for_each_view_reference(Json& accessor, const std::function<void(Json&)>& visit);

/// A surface's primitive in a baked file, where its node may have a copy of the mesh.
[[nodiscard]] Field baked_primitive(const File& file, const Surface& surface);
[[nodiscard]] Json& edit_baked_primitive(File& file, const Surface& surface);

} // namespace gloam::gltf
