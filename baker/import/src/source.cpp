#include "source.hpp"

#include <utility>

namespace gloam::importing {

Source make_source(std::string name) {
  return {.scene = {.nodes = {{.name = std::move(name)}}, .roots = {0}}};
}

void add_shape(Source& source, std::size_t mesh, Shape shape) {
  std::vector<Shape>& shapes = source.meshes[mesh].shapes;
  for (Clip& clip : source.scene.clips)
    for (Channel& channel : clip.channels) {
      if (channel.property != Property::weights || source.scene.nodes[channel.node].mesh != mesh)
        continue;
      std::vector<float> wider(channel.times.size() * (shapes.size() + 1), 0.0F);
      for (std::size_t i = 0; i < channel.values.size(); ++i)
        wider[i + i / shapes.size()] = channel.values[i];
      channel.values = std::move(wider);
    }
  shapes.push_back(std::move(shape));
}

std::size_t add_child(Character& scene, std::size_t parent, Node child) {
  scene.nodes[parent].children.push_back(scene.nodes.size());
  scene.nodes.push_back(std::move(child));
  return scene.nodes.size() - 1;
}

std::size_t move_mesh_to_child(Character& scene, std::size_t node, std::string_view suffix) {
  Node& parent = scene.nodes[node];
  const std::size_t child = add_child(scene, node,
                                      {.name = parent.name + std::string(suffix),
                                       .mesh = std::exchange(parent.mesh, std::nullopt)});
  for (Clip& clip : scene.clips)
    for (Channel& channel : clip.channels)
      if (channel.node == node && channel.property == Property::weights)
        channel.node = child;
  return child;
}

} // namespace gloam::importing
