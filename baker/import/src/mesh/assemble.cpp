#include "mesh/assemble.hpp"

#include "mesh/crease.hpp"
#include "mesh/node_transforms.hpp"
#include "mesh/normal_deltas.hpp"
#include "mesh/points.hpp"
#include "mesh/weld.hpp"

#include <internal/transform.hpp>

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
    // Of repeated weights for one joint, the first counts.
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

/// The index in the last skin of the joint that follows `node` from that bind pose, new if need be.
std::uint32_t add_joint(Character& scene, std::size_t node, const glm::mat4& inverse_bind) {
  auto& [name, joints, inverse_binds] = scene.skins.back();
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

/// Mixamo calls every clip "mixamo.com".
void make_clip_names_unique(std::vector<Clip>& clips, Context& context) {
  std::set<std::string> names;
  std::map<std::string, int> repeats;
  for (Clip& clip : clips) {
    const std::string original = clip.name;
    while (!original.empty() && !names.insert(clip.name).second)
      clip.name = fmt::format("{}#{}", original, 1 + ++repeats[original]);
    if (clip.name != original)
      context.warn("another clip '{}' is now called '{}'", original, clip.name);
  }
}

/// Scanners and MeshLab write colours from 0 to 255, also where a format asks for 0 to 1.
void scale_colors(std::vector<SourceMesh>& meshes) {
  const auto for_each_color = [&](const auto& visit) {
    for (SourceMesh& mesh : meshes)
      for (Submesh& submesh : mesh.submeshes)
        std::ranges::for_each(submesh.colors, visit);
  };
  glm::vec4 highest(0.0F);
  for_each_color([&](const glm::vec4& color) {
    if (!glm::any(glm::isinf(color)))
      highest = glm::max(highest, color);
  });
  const auto range_of = [](float top) { // A small fraction is an overbright colour.
    return top >= 2.0F && top <= 255.0F && (top > 16.0F || top == std::round(top)) ? 255.0F : 1.0F;
  };
  const glm::vec4 range(glm::vec3(range_of(std::max({highest.r, highest.g, highest.b}))),
                        range_of(highest.a));
  for_each_color([&](glm::vec4& color) { color /= range; });
}

class Assembler {
public:
  Assembler(Source source, Context& context)
      : source_(std::move(source)), context_(context), points_(localize_points(source_)),
        deltas_(source_.points.size(), glm::vec3(0.0F)) {}

  Character assemble(double crease_angle) && {
    if (source_.is_unindexed)
      merge_equal_points(source_, points_);
    Character& scene = source_.scene;
    std::vector<std::vector<std::size_t>> users(source_.meshes.size());
    for (std::size_t node = 0; node < scene.nodes.size(); ++node)
      if (const auto mesh = scene.nodes[node].mesh)
        users[*mesh].push_back(node);
    for (std::size_t index = 0; index < source_.meshes.size(); ++index) {
      SourceMesh& mesh = source_.meshes[index];
      const glm::dvec3 origin = points_.origins[index];
      if (!mesh.joints.empty())
        add_skin(mesh, users[index], origin);
      else if (origin != glm::dvec3(0.0))
        for (const std::size_t node : users[index]) {
          const std::size_t child = move_mesh_to_child(scene, node, "");
          scene.nodes[child].translation = origin;
        }
      complete_normals(mesh, points_.positions, crease_angle);
      add_mesh(mesh);
    }
    return std::move(scene);
  }

private:
  /// Leaves the mesh's weights in order of point, and indexing the skin's joints.
  void add_skin(SourceMesh& mesh, std::span<const std::size_t> users, const glm::dvec3& origin) {
    Character& scene = source_.scene;
    for (const std::size_t node : users)
      scene.nodes[node].skin = scene.skins.size();
    scene.skins.push_back({.name = mesh.skin_name});
    const glm::dmat4 shift = Transform{.translation = origin}.matrix();
    std::vector<std::uint32_t> joints;
    joints.reserve(mesh.joints.size());
    for (const auto& [node, inverse_bind] : mesh.joints)
      joints.push_back(add_joint(scene, node, inverse_bind * shift));
    for (PointWeight& weight : mesh.weights)
      weight.influence.joint = joints[weight.influence.joint];
    std::ranges::stable_sort(mesh.weights, {}, [](const PointWeight& w) {
      return std::pair(w.point, w.influence.joint);
    });
    fallback_ = {users[0], shift};
    fallback_index_.reset();
  }

  void add_mesh(SourceMesh& from) {
    Mesh mesh{.name = from.name};
    std::vector<std::uint32_t> points; // Of each vertex, primitive after primitive.
    for (Submesh& submesh : from.submeshes) {
      for (std::vector<glm::vec2>& uvs : submesh.uv_sets)
        for (glm::vec2& uv : uvs)
          uv.y = 1.0F - uv.y;
      Welded welded = weld(submesh, points_.positions);
      if (!from.joints.empty())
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
        lists.back() = {{fallback_joint(), 1.0F}};
      width = std::max(width, lists.back().size());
    }
    context_.charge(lists.size(), width * sizeof(Influence), "skins");
    welded.primitive.influences_per_vertex = width;
    for (std::vector<Influence>& list : lists) {
      list.resize(width);
      std::ranges::copy(list, std::back_inserter(welded.primitive.influences));
    }
  }

  /// A point that no joint holds stays with its mesh's node, which glTF can only say with a joint.
  std::uint32_t fallback_joint() {
    if (!fallback_index_)
      fallback_index_ = add_joint(source_.scene, fallback_.node, fallback_.inverse_bind);
    return *fallback_index_;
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
  LocalPoints points_;
  std::vector<glm::vec3> deltas_; ///< Scratch, for each point; zero between shapes.
  SourceJoint fallback_;          ///< Of the last skin.
  std::optional<std::uint32_t> fallback_index_;
  std::map<std::string, std::size_t> targets_;
};

} // namespace

Character assemble(Source source, double crease_angle, Context& context) {
  decompose_matrices(source.scene, context);
  make_clip_names_unique(source.scene.clips, context);
  scale_colors(source.meshes);
  return Assembler(std::move(source), context).assemble(crease_angle);
}

} // namespace gloam::importing
