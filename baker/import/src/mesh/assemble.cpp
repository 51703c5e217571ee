#include "mesh/assemble.hpp"

#include "mesh/crease.hpp"
#include "mesh/node_transforms.hpp"
#include "mesh/normal_deltas.hpp"
#include "mesh/weld.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace gloam::importing {
namespace {

/// The weights of one point, heaviest first and summing to 1. `weights` is in order of point.
std::vector<Influence> influences_on(std::uint32_t point, std::span<const PointWeight> weights) {
  std::vector<Influence> influences;
  double sum = 0.0;
  for (const PointWeight& weight :
       std::ranges::equal_range(weights, point, {}, &PointWeight::point)) {
    const auto [joint, amount] = weight.influence;
    // assimp repeats a point's weights for each of its corners.
    if (amount > 0.0F && std::isfinite(amount) &&
        std::ranges::find(influences, joint, &Influence::joint) == influences.end()) {
      influences.push_back(weight.influence);
      sum += amount;
    }
  }
  for (Influence& influence : influences)
    influence.weight = static_cast<float>(influence.weight / sum);
  std::ranges::sort(influences, {},
                    [](const Influence& i) { return std::pair(-i.weight, i.joint); });
  return influences;
}

class Assembler {
public:
  Assembler(Source source, Context& context)
      : source_(std::move(source)), context_(context),
        deltas_(source_.points.size(), glm::vec3(0.0F)) {}

  Character assemble(double crease_angle) && {
    for (SourceMesh& mesh : source_.meshes) {
      complete_normals(mesh, source_.points, crease_angle);
      std::ranges::sort(mesh.weights, {},
                        [](const PointWeight& w) { return std::pair(w.point, w.influence.joint); });
      add_mesh(mesh);
    }
    for (Node& node : source_.scene.nodes)
      if (node.mesh)
        node.skin = source_.meshes[*node.mesh].skin;
    return std::move(source_.scene);
  }

private:
  void add_mesh(const SourceMesh& from) {
    Mesh mesh{.name = from.name};
    std::vector<std::uint32_t> points; // Of each vertex, primitive after primitive.
    for (const Submesh& submesh : from.submeshes) {
      Welded welded = weld(submesh, source_.points);
      if (from.skin)
        add_influences(from, welded);
      points.insert(points.end(), welded.points.begin(), welded.points.end());
      mesh.primitives.push_back(std::move(welded.primitive));
    }
    if (!from.shapes.empty())
      add_morphs(from, points, mesh);
    source_.scene.meshes.push_back(std::move(mesh));
  }

  void add_influences(const SourceMesh& mesh, Welded& welded) {
    std::vector<std::vector<Influence>> lists;
    std::size_t width = 0;
    for (const std::uint32_t point : welded.points) {
      lists.push_back(influences_on(point, mesh.weights));
      if (lists.back().empty())
        lists.back() = {{fallback_joint(*mesh.skin), 1.0F}};
      width = std::max(width, lists.back().size());
    }
    welded.primitive.influences_per_vertex = width;
    for (std::vector<Influence>& list : lists) {
      list.resize(width);
      std::ranges::copy(list, std::back_inserter(welded.primitive.influences));
    }
  }

  /// A point that no joint holds stays with its mesh's node, which glTF can only say with a joint.
  std::uint32_t fallback_joint(std::size_t skin) {
    Character& scene = source_.scene;
    const auto [entry, is_new] = fallback_joints_.try_emplace(skin);
    if (is_new) {
      const auto node = std::ranges::find(scene.nodes, scene.meshes.size(), &Node::mesh);
      entry->second = add_joint(scene, skin, static_cast<std::size_t>(node - scene.nodes.begin()),
                                glm::mat4(1.0F));
    }
    return entry->second;
  }

  void add_morphs(const SourceMesh& from, std::span<const std::uint32_t> points, Mesh& mesh) {
    const MorphBuilder builder(mesh.primitives);
    std::vector<glm::vec3> displacements(points.size());
    for (const Shape& shape : from.shapes) {
      for (const Delta& delta : shape.deltas)
        deltas_[delta.point] = delta.vector;
      std::ranges::transform(points, displacements.begin(),
                             [&](std::uint32_t point) { return deltas_[point]; });
      for (const Delta& delta : shape.deltas)
        deltas_[delta.point] = glm::vec3(0.0F);

      std::vector<Morph> morphs = builder.build(displacements);
      for (std::size_t i = 0; i < morphs.size(); ++i)
        mesh.primitives[i].morphs.push_back(std::move(morphs[i]));
      mesh.targets.push_back(target_for(shape, mesh));
      mesh.weights.push_back(shape.weight);
    }
  }

  /// Meshes share a target by its name, but within one mesh each shape needs a name of its own.
  std::size_t target_for(const Shape& shape, const Mesh& mesh) {
    std::vector<std::string>& names = source_.scene.targets;
    std::string name =
        shape.name.empty() ? fmt::format("{}.{}", mesh.name, mesh.targets.size()) : shape.name;
    while (true) {
      const auto [entry, is_new] = targets_.try_emplace(name, names.size());
      if (is_new)
        names.push_back(name);
      if (std::ranges::find(mesh.targets, entry->second) == mesh.targets.end())
        return entry->second;
      name += fmt::format(".{}", mesh.targets.size());
      context_.warn("mesh '{}' has a second target '{}', which is now called '{}'", mesh.name,
                    shape.name, name);
    }
  }

  Source source_;
  Context& context_;
  std::vector<glm::vec3> deltas_; ///< Scratch, for each point; zero between shapes.
  std::map<std::size_t, std::uint32_t> fallback_joints_;
  std::map<std::string, std::size_t> targets_;
};

} // namespace

Character assemble(Source source, double crease_angle, Context& context) {
  decompose_matrices(source.scene, context);
  if (source.is_unindexed)
    merge_equal_points(source);
  return Assembler(std::move(source), context).assemble(crease_angle);
}

} // namespace gloam::importing
