#include "source.hpp"

#include <algorithm>
#include <array>
#include <map>

namespace gloam::importing {

void renumber_points(Source& source, std::span<const std::uint32_t> new_numbers,
                     std::vector<glm::vec3> points) {
  for (SourceMesh& mesh : source.meshes) {
    for (Submesh& submesh : mesh.submeshes)
      for (std::uint32_t& corner : submesh.corners)
        corner = new_numbers[corner];
    for (Shape& shape : mesh.shapes)
      for (Delta& delta : shape.deltas)
        delta.point = new_numbers[delta.point];
    for (PointWeight& weight : mesh.weights)
      weight.point = new_numbers[weight.point];
  }
  source.points = std::move(points);
}

void merge_equal_points(Source& source) {
  // Points start in one class for each position, and every shape splits the classes further.
  std::map<std::pair<std::size_t, std::array<float, 3>>, std::size_t> classes;
  std::vector<std::size_t> class_of(source.points.size(), 0);
  std::size_t class_count = 1;
  const auto split = [&](std::size_t point, const glm::vec3& by) {
    const auto [entry, is_new] =
        classes.try_emplace({class_of[point], {by.x, by.y, by.z}}, class_count);
    class_count += is_new ? 1 : 0;
    class_of[point] = entry->second;
  };
  for (std::size_t point = 0; point < source.points.size(); ++point)
    split(point, source.points[point]);
  for (const SourceMesh& mesh : source.meshes)
    for (const Shape& shape : mesh.shapes) {
      classes.clear();
      for (const Delta& delta : shape.deltas)
        split(delta.point, delta.vector);
    }

  std::vector<std::optional<std::uint32_t>> number_of_class(class_count);
  std::vector<std::uint32_t> new_numbers;
  std::vector<glm::vec3> merged;
  for (std::size_t point = 0; point < source.points.size(); ++point) {
    auto& number = number_of_class[class_of[point]];
    if (!number) {
      number = static_cast<std::uint32_t>(merged.size());
      merged.push_back(source.points[point]);
    }
    new_numbers.push_back(*number);
  }
  renumber_points(source, new_numbers, std::move(merged));
}

void add_submesh(SourceMesh& mesh, Submesh submesh) {
  const auto like = std::ranges::find_if(mesh.submeshes, [&](const Submesh& other) {
    return other.material == submesh.material && other.normals.empty() == submesh.normals.empty() &&
           other.uv_sets.size() == submesh.uv_sets.size() &&
           other.colors.empty() == submesh.colors.empty();
  });
  if (like == mesh.submeshes.end()) {
    mesh.submeshes.push_back(std::move(submesh));
    return;
  }
  const auto extend = [](auto& to, const auto& more) {
    to.insert(to.end(), more.begin(), more.end());
  };
  extend(like->polygon_sizes, submesh.polygon_sizes);
  extend(like->corners, submesh.corners);
  extend(like->normals, submesh.normals);
  extend(like->colors, submesh.colors);
  for (std::size_t set = 0; set < submesh.uv_sets.size(); ++set)
    extend(like->uv_sets[set], submesh.uv_sets[set]);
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

std::uint32_t add_joint(Character& scene, std::size_t skin, std::size_t node,
                        const glm::mat4& inverse_bind) {
  auto& [name, joints, inverse_binds] = scene.skins[skin];
  const auto known = static_cast<std::size_t>(std::ranges::find(joints, node) - joints.begin());
  const bool is_known = known < joints.size();
  if (is_known && inverse_binds[known] == inverse_bind)
    return static_cast<std::uint32_t>(known);
  // glTF lets a node be in a skin only once, and engines dislike a joint that holds a mesh.
  if (is_known || scene.nodes[node].mesh)
    node = add_child(scene, node, {.name = scene.nodes[node].name + ".joint"});
  joints.push_back(node);
  inverse_binds.push_back(inverse_bind);
  return static_cast<std::uint32_t>(joints.size() - 1);
}

} // namespace gloam::importing
