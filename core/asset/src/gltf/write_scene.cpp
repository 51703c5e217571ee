// Nodes, skins and clips.
#include "gltf/append.hpp"
#include "gltf/vrm.hpp"
#include "gltf/write.hpp"

#include <internal/gltf_names.hpp>
#include <internal/transform.hpp>

#include <glm/gtc/type_ptr.hpp>

namespace gloam::gltf {
namespace {

glm::dvec4 xyzw_of(const glm::dquat& rotation) {
  return {rotation.x, rotation.y, rotation.z, rotation.w};
}

/// The extension has no matrices, so any shear is lost.
Json write_instances(const std::vector<glm::dmat4>& instances, File& file) {
  std::vector<glm::vec3> translations;
  std::vector<glm::vec4> rotations;
  std::vector<glm::vec3> scales;
  for (const glm::dmat4& matrix : instances) {
    const auto [translation, rotation, scale] = decompose(matrix);
    translations.emplace_back(translation);
    rotations.emplace_back(xyzw_of(rotation));
    scales.emplace_back(scale);
  }
  use_extension(file, instancing_extension);
  return {{"TRANSLATION", append_floats(file, translations)},
          {"ROTATION", append_floats(file, rotations)},
          {"SCALE", append_floats(file, scales)}};
}

/// glTF forbids a matrix on a node whose transform is animated.
void write_transform(const Node& node, bool animated, Json& json) {
  if (node.matrix && !animated) {
    if (*node.matrix != glm::dmat4(1.0))
      json["matrix"] = std::vector(glm::value_ptr(*node.matrix), glm::value_ptr(*node.matrix) + 16);
    return;
  }
  if (node.translation != Node().translation)
    json["translation"] = json_array(node.translation);
  if (node.rotation != Node().rotation)
    json["rotation"] = json_array(xyzw_of(glm::normalize(node.rotation)));
  if (node.scale != Node().scale)
    json["scale"] = json_array(node.scale);
}

void write_nodes(const Character& character, File& file) {
  const std::vector<std::optional<std::size_t>> meshes = write_meshes(character, file);
  std::vector<bool> animated(character.nodes.size());
  for (const Clip& clip : character.clips)
    for (const Channel& channel : clip.channels)
      animated[channel.node] = animated[channel.node] || channel.property != Property::weights;
  for (std::size_t index = 0; index < character.nodes.size(); ++index) {
    const Node& node = character.nodes[index];
    Json json = named_object(node.name);
    write_transform(node, animated[index], json);
    if (!node.children.empty())
      json["children"] = node.children;
    if (node.hidden) {
      use_extension(file, visibility_extension);
      json["extensions"][visibility_extension]["visible"] = false;
    }
    if (!node.lower_levels.empty()) {
      use_extension(file, levels_extension);
      json["extensions"][levels_extension]["ids"] = node.lower_levels;
    }
    write_constraints(node, json, file);
    if (node.mesh && meshes[*node.mesh]) {
      json["mesh"] = *meshes[*node.mesh];
      if (node.skin)
        json["skin"] = *node.skin;
      if (!node.weights.empty())
        json["weights"] = node.weights;
      if (!node.instances.empty())
        json["extensions"][instancing_extension]["attributes"] =
            write_instances(node.instances, file);
    }
    file.json["nodes"].push_back(std::move(json));
  }
}

void write_skin(const Skin& skin, File& file) {
  Json json = named_object(skin.name);
  json["joints"] = skin.joints;
  json["inverseBindMatrices"] = append_floats(file, skin.inverse_binds);
  file.json["skins"].push_back(std::move(json));
}

} // namespace

void write_clip(const Character& character, const Clip& clip, File& file) {
  Json json = named_object(clip.name);
  for (const Channel& channel : clip.channels) {
    if (channel.property == Property::weights && !file.json["nodes"][channel.node].contains("mesh"))
      continue;
    // glTF forbids a matrix on an animated node.
    if (Json& node = file.json["nodes"][channel.node];
        channel.property != Property::weights && node.erase("matrix") > 0)
      write_transform(character.nodes[channel.node], true, node);
    const Json target{{"node", channel.node}, {"path", name_in(property_names, channel.property)}};
    const std::size_t sampler = append_sampler(file, channel, json);
    json["channels"].push_back({{"sampler", sampler}, {"target", target}});
  }
  if (json.contains("channels"))
    file.json["animations"].push_back(std::move(json));
}

Json named_object(const std::string& name) {
  return name.empty() ? Json::object() : Json{{"name", name}};
}

File write_character(const Character& character) {
  File file;
  file.json["asset"] = {{"version", "2.0"}, {"generator", "gloam"}};
  write_materials(character, file);
  write_nodes(character, file);
  for (const Skin& skin : character.skins)
    write_skin(skin, file);
  for (const Clip& clip : character.clips)
    write_clip(character, clip, file);
  file.json["scene"] = 0;
  file.json["scenes"].push_back(character.roots.empty() ? Json::object()
                                                        : Json{{"nodes", character.roots}});
  return file;
}

} // namespace gloam::gltf
