#include "gltf/append.hpp"
#include "gltf/record.hpp"
#include "gltf/write.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace gloam::gltf {
namespace {

void write_influences(const Primitive& primitive, Json& attributes, File& file) {
  const std::size_t count = primitive.positions.size();
  const std::size_t stride = primitive.influences.empty() ? 0 : primitive.influences_per_vertex;
  for (std::size_t first = 0; first < stride; first += 4) {
    std::vector<std::uint32_t> joints(4 * count);
    std::vector<float> weights(4 * count);
    for (std::size_t vertex = 0; vertex < count; ++vertex)
      for (std::size_t slot = 0; slot < std::min<std::size_t>(4, stride - first); ++slot) {
        const Influence& influence = primitive.influences[vertex * stride + first + slot];
        joints[4 * vertex + slot] = influence.weight > 0.0F ? influence.joint : 0;
        weights[4 * vertex + slot] = influence.weight;
      }
    attributes[fmt::format("JOINTS_{}", first / 4)] =
        append_integers(file, joints, 4, Usage::vertices);
    attributes[fmt::format("WEIGHTS_{}", first / 4)] =
        append_floats(file, weights, 4, Usage::vertices);
  }
}

Json write_attributes(const Primitive& primitive, File& file) {
  Json attributes;
  const std::size_t positions = append_floats(file, primitive.positions, Usage::vertices);
  set_bounds(file, positions, floats_of(primitive.positions));
  attributes["POSITION"] = positions;
  if (!primitive.flat_shaded)
    attributes["NORMAL"] = append_floats(file, primitive.normals, Usage::vertices);
  if (!primitive.flat_shaded && !primitive.tangents.empty())
    attributes["TANGENT"] = append_floats(file, primitive.tangents, Usage::vertices);
  for (std::size_t set = 0; set < primitive.uv_sets.size(); ++set)
    attributes[fmt::format("TEXCOORD_{}", set)] =
        append_floats(file, primitive.uv_sets[set], Usage::vertices);
  if (!primitive.colors.empty())
    attributes["COLOR_0"] = append_floats(file, primitive.colors, Usage::vertices);
  write_influences(primitive, attributes, file);
  return attributes;
}

Json write_primitive(const Primitive& primitive, File& file) {
  const std::span corners(reinterpret_cast<const std::uint32_t*>(primitive.triangles.data()),
                          3 * primitive.triangles.size());
  Json json;
  json["indices"] = append_integers(file, corners, 1, Usage::indices);
  json["attributes"] = write_attributes(primitive, file);
  for (const Morph& morph : primitive.morphs)
    write_morph(morph, primitive.positions.size(), !primitive.flat_shaded,
                json["targets"].emplace_back(), file);
  fill_missing_deltas(primitive.positions.size(), json, file);
  if (primitive.material)
    json["material"] = *primitive.material;
  if (!primitive.polygon_sizes.empty()) {
    edit_record(json)["polygonSizes"] = append_integers(file, primitive.polygon_sizes, 1);
    static_cast<void>(edit_root_record(file));
  }
  return json;
}

} // namespace

void write_morph(const Morph& morph, std::size_t vertex_count, bool with_normals, Json& target,
                 File& file) {
  const std::size_t positions =
      append_deltas(file, morph.vertices, floats_of(morph.positions), 3, vertex_count);
  set_bounds(file, positions, floats_of(morph.positions));
  target["POSITION"] = positions;
  if (with_normals && !morph.normals.empty())
    target["NORMAL"] =
        append_deltas(file, morph.vertices, floats_of(morph.normals), 3, vertex_count);
}

void fill_missing_deltas(std::size_t vertex_count, Json& primitive, File& file) {
  const std::span<Json> targets = items_of(primitive, "targets");
  const auto has_normals = [](const Json& target) { return target.contains("NORMAL"); };
  if (std::ranges::all_of(targets, has_normals) || std::ranges::none_of(targets, has_normals))
    return;
  const std::size_t zeros = append_deltas(file, {}, {}, 3, vertex_count);
  for (Json& target : targets)
    target.emplace("NORMAL", zeros);
}

std::vector<std::optional<std::size_t>> write_meshes(const Character& character, File& file) {
  std::vector<std::optional<std::size_t>> indices;
  for (const Mesh& mesh : character.meshes) {
    Json json = named_object(mesh.name);
    for (const Primitive& primitive : mesh.primitives)
      if (!primitive.triangles.empty())
        json["primitives"].push_back(write_primitive(primitive, file));
    for (const std::size_t target : mesh.targets)
      json["extras"]["targetNames"].push_back(character.targets[target]);
    if (!mesh.weights.empty())
      json["weights"] = mesh.weights;
    indices.emplace_back();
    if (json.contains("primitives"))
      indices.back() = append_item(file.json["meshes"], std::move(json));
  }
  return indices;
}

} // namespace gloam::gltf
