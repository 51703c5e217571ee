#pragma once

#include "gltf/file.hpp"

// A new file from a character. What glTF cannot hold is left out: a primitive with no triangles, a
// mesh or clip with nothing in it, and a lost image with the textures that show it.
namespace gloam::gltf {

[[nodiscard]] File write_character(const Character& character);

void write_clip(const Character& character, const Clip& clip, File& file);

void write_materials(const Character& character, File& file);

/// For each mesh its index in the file, unless it was left out.
[[nodiscard]] std::vector<std::optional<std::size_t>> write_meshes(const Character& character,
                                                                   File& file);

void write_morph(const Morph& morph, std::size_t vertex_count, bool with_normals, Json& target,
                 File& file);

/// three.js needs normal deltas on every target or on none, so those without get zeros.
void fill_missing_deltas(std::size_t vertex_count, Json& primitive, File& file);

/// An object with `name`, unless that is empty.
[[nodiscard]] Json named_object(const std::string& name);

template <class Vector>
[[nodiscard]] Json json_array(const Vector& vector) {
  Json array = Json::array();
  for (int index = 0; index < Vector::length(); ++index)
    array.push_back(vector[index]);
  return array;
}

} // namespace gloam::gltf
