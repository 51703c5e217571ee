// The spare UV set of the index layout. It gives each vertex the centre of its texel in a square
// texture that holds the evaluator's values in order.
#include "gltf/append.hpp"
#include "gltf/bake.hpp"
#include "gltf/record.hpp"

#include <fmt/core.h>

namespace gloam::gltf {
namespace {

/// Half floats, which engines may keep UVs in, tell this many texel centres apart.
constexpr std::size_t texture_side = 1024;

// Sets 0 and 1 are for textures and light maps, and Unreal has four sets on a skinned mesh.
constexpr std::size_t first_spare_set = 2;
constexpr std::size_t last_spare_set = 3;

std::string uv_name(std::size_t set) {
  return fmt::format("TEXCOORD_{}", set);
}

/// One set for the whole model, so that one shader serves all of it.
std::size_t choose_spare_set(const Character& character, const File& file) {
  std::size_t set = first_spare_set;
  for (const Surface& surface : surfaces_of(character))
    while (baked_primitive(file, surface)["attributes"][uv_name(set)])
      ++set;
  if (set > last_spare_set)
    throw Error(ErrorKind::unsupported,
                "the index layout needs a spare UV set, and this model uses all four");
  return set;
}

glm::vec2 texel_centre(std::size_t number) {
  return (glm::vec2(number % texture_side, number / texture_side) + 0.5F) / float{texture_side};
}

} // namespace

void write_vertex_numbers(const Character& character, File& file) {
  const std::size_t spare = choose_spare_set(character, file);
  std::size_t number = 0;
  for (const Surface& surface : surfaces_of(character)) {
    const Primitive& primitive = primitive_of(character, surface);
    if (number + primitive.positions.size() > texture_side * texture_side)
      throw Error(ErrorKind::unsupported,
                  fmt::format("the index layout can number {} vertices, and this model has more",
                              texture_side * texture_side));
    Sparse<glm::vec2> uvs;
    for (std::uint32_t vertex = 0; vertex < primitive.positions.size(); ++vertex) {
      uvs.indices.push_back(file_vertex(primitive, vertex));
      uvs.values.push_back(texel_centre(number++));
    }
    const std::size_t accessor =
        append_deltas(file, uvs.indices, floats_of(uvs.values), 2, file_vertex_count(primitive));
    // glTF allows no gap among the sets, so the missing ones below get the numbers too.
    Json& attributes = edit_baked_primitive(file, surface)["attributes"];
    for (std::size_t set = 0; set <= spare; ++set)
      attributes.emplace(uv_name(set), accessor);
  }
  edit_root_record(file)["indexSet"] = spare;
}

} // namespace gloam::gltf
