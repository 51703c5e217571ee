#include "collada/controllers.hpp"

#include "collada/geometry.hpp"
#include "collada/nodes.hpp"

#include <glm/gtc/type_ptr.hpp>

#include <algorithm>

namespace gloam::importing::collada {
namespace {

/// A joint is named by its sid under one of the instance's skeletons, or else in any way at all.
std::optional<std::size_t> find_joint(const File& file, Element instance,
                                      std::span<const Element> nodes, std::string_view name) {
  const auto index_of = [&](auto found) {
    return found != nodes.end() ? std::optional<std::size_t>(found - nodes.begin()) : std::nullopt;
  };
  for (const Element skeleton : instance.children("skeleton")) {
    const Element root = file.find(skeleton.child_value());
    const Element joint =
        root.attribute("sid").value() == name ? root : descendant_with_sid(root, name);
    if (const auto node = index_of(std::ranges::find(nodes, joint)); node && !joint.empty())
      return node;
  }
  for (const char* attribute : {"id", "sid", "name"})
    if (const auto node = index_of(std::ranges::find_if(
            nodes, [&](Element other) { return other.attribute(attribute).value() == name; })))
      return node;
  return std::nullopt;
}

glm::dmat4 bind_shape_of(Element skin) {
  const std::vector<double> numbers = numbers_in(skin.child("bind_shape_matrix"));
  if (!numbers.empty() && numbers.size() < 16)
    fail(ErrorKind::malformed, "the bind shape matrix of skin '{}' has {} numbers",
         display_name(skin.parent()), numbers.size());
  return numbers.empty() ? glm::dmat4(1.0) : matrix_from_rows(numbers);
}

} // namespace

Instance resolve_instance(const File& file, Element instance) {
  constexpr int max_chain_length = 16;
  Instance result{instance};
  Element target = file.follow(instance, "url");
  for (int link = 0; is_a(target, "controller"); ++link) {
    const Element skin = target.child("skin");
    if (link == max_chain_length || (!skin.empty() && !result.skin.empty()))
      fail(ErrorKind::malformed, "controller '{}' deforms itself, or is skinned twice",
           display_name(target));
    if (!skin.empty())
      result.skin = skin;
    target = file.follow(skin.empty() ? target.child("morph") : skin, "source");
  }
  if (is_a(target, "geometry"))
    result.geometry = target;
  return result;
}

void add_morph_targets(const File& file, Element geometry, std::uint32_t first_point,
                       SourceMesh& mesh, std::vector<WeightAddress>& addresses, Context& context) {
  const Table& base = positions_of(file, geometry);
  for (const Element morph : file.all("morph")) {
    if (!is_a(file.follow(morph, "source"), "geometry"))
      fail(ErrorKind::unsupported, "morph '{}' does not deform a plain mesh",
           display_name(morph.parent()));
    if (file.follow(morph, "source") != geometry)
      continue;
    const bool is_relative = std::string_view(morph.attribute("method").value()) == "RELATIVE";
    const auto ids = names_in(file.input_of(morph.child("targets"), "MORPH_TARGET"));
    const Element weights = file.input_of(morph.child("targets"), "MORPH_WEIGHT");
    std::vector<double> defaults = file.table(weights).values;
    defaults.resize(ids.size(), 0.0);
    check_shape_count(mesh.shapes.size() + ids.size());
    for (std::size_t i = 0; i < ids.size(); ++i) {
      const Table& target = positions_of(file, file.find(ids[i]));
      if (target.count != base.count)
        fail(ErrorKind::malformed, "morph target '{}' has {} vertices, and its base has {}", ids[i],
             target.count, base.count);
      Shape shape{display_name(file.find(ids[i])), static_cast<float>(defaults[i])};
      for (std::uint32_t point = 0; point < base.count; ++point) {
        const glm::dvec3 from =
            is_relative ? glm::dvec3(0.0) : glm::make_vec3(base.at(point, 3).data());
        if (const glm::dvec3 to = glm::make_vec3(target.at(point, 3).data()); to != from)
          shape.deltas.push_back({first_point + point, to - from});
      }
      context.charge(shape.deltas.size(), sizeof(Delta), "targets");
      mesh.shapes.push_back(std::move(shape));
      addresses.push_back({weights, i});
    }
  }
}

void add_skin(const File& file, const Instance& instance, std::span<const Element> nodes,
              std::size_t node, std::uint32_t first_point, SourceMesh& mesh, Context& context) {
  const Element skin = instance.skin;
  const Element lists = skin.child("vertex_weights");
  const std::vector<std::string_view> names = names_in(file.input_of(lists, "JOINT"));
  const Table& binds = file.table(file.input_of(skin.child("joints"), "INV_BIND_MATRIX"));
  const Table& amounts = file.table(file.input_of(lists, "WEIGHT"));
  const glm::dmat4 bind_shape = bind_shape_of(skin);
  const auto require = [&](bool condition) {
    if (!condition)
      fail(ErrorKind::malformed, "the weights of skin '{}' do not fit its joints and vertices",
           display_name(skin.parent()));
  };
  const auto offset_of = [&](const char* semantic) -> std::size_t {
    return lists.find_child_by_attribute("input", "semantic", semantic)
        .attribute("offset")
        .as_uint();
  };
  const std::size_t joint_offset = offset_of("JOINT");
  const std::size_t weight_offset = offset_of("WEIGHT");
  const std::size_t stride = std::max(joint_offset, weight_offset) + 1;
  const std::vector<std::int64_t> counts = indices_in(lists.child("vcount"));
  const std::vector<std::int64_t> indices = indices_in(lists.child("v"));
  const std::size_t point_count = positions_of(file, instance.geometry).count;
  require(counts.size() >= point_count);
  context.charge(indices.size() / stride, sizeof(PointWeight), "skins");

  // Joint -1 is the bind shape itself, which stays with the mesh's node.
  std::map<std::int64_t, std::vector<PointWeight>> weights_of_joint;
  std::size_t next = 0;
  for (std::uint32_t point = 0; point < point_count; ++point)
    for (std::int64_t i = 0; i < counts[point]; ++i, next += stride) {
      require(next + stride <= indices.size() && indices[next + joint_offset] < std::ssize(names));
      if (const auto weight = static_cast<float>(amounts.at(indices[next + weight_offset])[0]);
          weight > 0.0F)
        weights_of_joint[indices[next + joint_offset]].push_back(
            {first_point + point, {0, weight}});
    }
  mesh.skin_name = mesh.name;
  for (auto& [joint, weights] : weights_of_joint) {
    const auto found = joint < 0 ? node : find_joint(file, instance.element, nodes, names[joint]);
    if (!found) {
      context.warn_of_missing_joints(mesh.name);
      continue;
    }
    for (PointWeight& weight : weights)
      weight.influence.joint = static_cast<std::uint32_t>(mesh.joints.size());
    mesh.weights.insert(mesh.weights.end(), weights.begin(), weights.end());
    mesh.joints.push_back(
        {*found, joint < 0 ? bind_shape : matrix_from_rows(binds.at(joint, 16)) * bind_shape});
  }
}

} // namespace gloam::importing::collada
