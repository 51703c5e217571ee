#include <gloam/character.hpp>
#include <gloam/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace gloam {
namespace {

template <typename T>
bool is_finite(const T& value) {
  if constexpr (std::is_floating_point_v<T>) {
    return std::isfinite(value);
  } else {
    for (int i = 0; i < value.length(); ++i)
      if (!is_finite(value[i]))
        return false;
    return true;
  }
}

/// Names a part of the character in the errors that its checks throw.
class ErrorContext {
public:
  ErrorContext(std::string_view kind, std::size_t index, std::string_view name = {})
      : name_(name.empty() ? fmt::format("{} {}", kind, index)
                           : fmt::format("{} {} '{}'", kind, index, name)) {}

  [[nodiscard]] ErrorContext part(ErrorContext inner) const {
    inner.name_ = name_ + ", " + inner.name_;
    return inner;
  }

  [[noreturn]] void fail(std::string_view fault) const {
    throw Error(ErrorKind::malformed,
                fmt::format("{}: {}; mend the model and export it again", name_, fault));
  }

  void check_index(std::string_view what, std::optional<std::size_t> index,
                   std::size_t count) const {
    if (index && *index >= count)
      fail(fmt::format("{} index {} is out of range (there are {})", what, *index, count));
  }

  void check_length(std::string_view what, std::size_t length, std::size_t expected) const {
    if (length != expected)
      fail(fmt::format("the count of {} is {}, but must be {}", what, length, expected));
  }

  template <typename T>
  void check_array(std::string_view what, const std::vector<T>& values,
                   std::size_t expected) const {
    check_length(what, values.size(), expected);
    for (std::size_t i = 0; i < values.size(); ++i)
      if (!is_finite(values[i]))
        fail(fmt::format("entry {} of the {} is NaN or infinite", i, what));
  }

  template <typename T>
  void check_optional(std::string_view what, const std::vector<T>& values,
                      std::size_t expected) const {
    check_array(what, values, values.empty() ? 0 : expected);
  }

private:
  std::string name_;
};

void validate_morph(const ErrorContext& context, const Morph& morph, std::size_t vertex_count) {
  context.check_array("position deltas", morph.positions, morph.vertices.size());
  context.check_optional("normal deltas", morph.normals, morph.vertices.size());
  if (std::ranges::adjacent_find(morph.vertices, std::greater_equal()) != morph.vertices.end())
    context.fail("its vertices are not in ascending order");
  if (!morph.vertices.empty())
    context.check_index("vertex", morph.vertices.back(), vertex_count);
}

void validate_polygons(const ErrorContext& context, const Primitive& primitive) {
  std::size_t triangles = 0;
  for (const std::uint32_t size : primitive.polygon_sizes) {
    if (size < 3)
      context.fail("a polygon has fewer than three corners");
    triangles += size - 2;
  }
  if (!primitive.polygon_sizes.empty())
    context.check_length("triangles in polygons", triangles, primitive.triangles.size());
}

void validate_primitive(const ErrorContext& context, const Primitive& primitive) {
  const std::size_t count = primitive.positions.size();
  context.check_array("positions", primitive.positions, count);
  context.check_array("normals", primitive.normals, count);
  context.check_optional("tangents", primitive.tangents, count);
  context.check_optional("colours", primitive.colors, count);
  for (const auto& uvs : primitive.uv_sets)
    context.check_optional("texture coordinates", uvs, count);
  for (const glm::uvec3& triangle : primitive.triangles)
    context.check_index("vertex", std::max({triangle.x, triangle.y, triangle.z}), count);
  validate_polygons(context, primitive);
  context.check_length("joint influences", primitive.influences.size(),
                       count * primitive.influences_per_vertex);
  for (const Influence& influence : primitive.influences)
    if (!is_finite(influence.weight))
      context.fail("a joint weight is NaN or infinite");
}

void validate_mesh(const ErrorContext& context, const Mesh& mesh, const Character& character) {
  for (const std::size_t target : mesh.targets)
    context.check_index("target", target, character.targets.size());
  context.check_optional("default weights", mesh.weights, mesh.targets.size());
  for (std::size_t index = 0; index < mesh.primitives.size(); ++index) {
    const Primitive& primitive = mesh.primitives[index];
    const ErrorContext part = context.part({"primitive", index});
    validate_primitive(part, primitive);
    part.check_index("material", primitive.material, character.materials.size());
    part.check_length("targets", primitive.morphs.size(), mesh.targets.size());
    for (std::size_t slot = 0; slot < mesh.targets.size(); ++slot)
      validate_morph(part.part({"target", slot, character.targets[mesh.targets[slot]]}),
                     primitive.morphs[slot], primitive.positions.size());
  }
}

std::size_t target_count(const Node& node, const Character& character) {
  return node.mesh ? character.meshes[*node.mesh].targets.size() : 0;
}

void validate_node(const ErrorContext& context, const Node& node, const Character& character) {
  for (const std::size_t child : node.children)
    context.check_index("child node", child, character.nodes.size());
  for (const std::size_t level : node.lower_levels) {
    context.check_index("level of detail", level, character.nodes.size());
    if (!character.nodes[level].lower_levels.empty())
      context.fail("one of its lower levels of detail has lower levels of its own");
  }
  context.check_index("mesh", node.mesh, character.meshes.size());
  context.check_index("skin", node.skin, character.skins.size());
  if (!is_finite(node.translation) || !is_finite(node.rotation) || !is_finite(node.scale) ||
      (node.matrix && !is_finite(*node.matrix)))
    context.fail("its transform is NaN or infinite");
  if (const auto& constraint = node.constraint) {
    context.check_index("constraint's source", constraint->source, character.nodes.size());
    if (&character.nodes[constraint->source] == &node)
      context.fail("it is the source of its own constraint");
    if (!is_finite(constraint->weight) || !is_finite(constraint->axis))
      context.fail("its constraint is NaN or infinite");
  }
  context.check_array("instances", node.instances, node.instances.size());
  context.check_optional("default weights", node.weights, target_count(node, character));
  if (node.mesh && node.skin)
    for (const Primitive& primitive : character.meshes[*node.mesh].primitives)
      for (const Influence& influence : primitive.influences)
        context.check_index("joint", influence.joint, character.skins[*node.skin].joints.size());
}

/// Each node has at most one parent, so a node that no root reaches is in or below a cycle.
void validate_hierarchy(const Character& character) {
  const std::vector<Node>& nodes = character.nodes;
  const auto context = [&](std::size_t node) {
    return ErrorContext("node", node, nodes[node].name);
  };
  std::vector<bool> has_parent(nodes.size());
  for (const Node& node : nodes) {
    for (const auto* list : {&node.children, &node.lower_levels}) {
      for (const std::size_t child : *list) {
        if (has_parent[child])
          context(child).fail("it has two parents, or is in a cycle of nodes");
        has_parent[child] = true;
      }
    }
  }
  std::vector<std::size_t> reached;
  for (std::size_t node = 0; node < nodes.size(); ++node)
    if (!has_parent[node])
      reached.push_back(node);
  for (std::size_t next = 0; next < reached.size(); ++next)
    for (const auto* list : {&nodes[reached[next]].children, &nodes[reached[next]].lower_levels})
      reached.insert(reached.end(), list->begin(), list->end());
  std::ranges::sort(reached);
  for (std::size_t node = 0; node < nodes.size(); ++node)
    if (node >= reached.size() || reached[node] != node)
      context(node).fail("its ancestors form a cycle");
  for (std::size_t index = 0; index < character.roots.size(); ++index) {
    const std::size_t root = character.roots[index];
    ErrorContext("scene root", index).check_index("node", root, nodes.size());
    if (has_parent[root])
      context(root).fail("it is a root of the scene twice, or has a parent as well");
    has_parent[root] = true;
  }
}

void validate_skin(const ErrorContext& context, const Skin& skin, const Character& character) {
  for (const std::size_t joint : skin.joints)
    context.check_index("joint node", joint, character.nodes.size());
  context.check_array("inverse bind matrices", skin.inverse_binds, skin.joints.size());
}

void validate_channel(const ErrorContext& context, const Channel& channel,
                      const Character& character) {
  context.check_index("node", channel.node, character.nodes.size());
  context.check_array("key times", channel.times, channel.times.size());
  if (channel.times.empty() || !std::ranges::is_sorted(channel.times))
    context.fail("it has no keys, or their times are not in ascending order");
  std::size_t width = channel.property == Property::rotation ? 4 : 3;
  if (channel.property == Property::weights)
    width = target_count(character.nodes[channel.node], character);
  if (channel.interpolation == Interpolation::cubic)
    width *= 3;
  context.check_array("key values", channel.values, width * channel.times.size());
}

void validate_clip(const ErrorContext& context, const Clip& clip, const Character& character) {
  for (std::size_t index = 0; index < clip.channels.size(); ++index)
    validate_channel(context.part({"channel", index}), clip.channels[index], character);
}

void validate_material(const ErrorContext& context, const Material& material,
                       const Character& character) {
  for (const auto& map : {material.base_color_map, material.metallic_roughness_map,
                          material.normal_map, material.emissive_map, material.transmission_map})
    if (map)
      context.check_index("image", map->image, character.images.size());
  for (const auto& [name, map] : material.named_maps)
    context.check_index("image", map.image, character.images.size());
}

void validate_expression(const ErrorContext& context, const FacialExpression& expression,
                         const Character& character) {
  for (const ExpressionBind& bind : expression.binds) {
    context.check_index("target", bind.target, character.targets.size());
    if (!is_finite(bind.weight))
      context.fail("a weight is NaN or infinite");
  }
  for (const ExpressionOverride& other : expression.overrides)
    context.check_index("expression", other.expression, character.expressions.size());
  for (const std::size_t material : expression.faded_materials)
    context.check_index("material", material, character.materials.size());
  if (expression.faded_opacities.size() > expression.faded_materials.size())
    context.fail("it has more opacities than faded materials");
}

void validate_synonym(const ErrorContext& context, const TargetSynonym& synonym,
                      const Character& character) {
  context.check_index("target", synonym.target, character.targets.size());
}

template <typename T, typename Check>
void validate_each(std::string_view kind, const std::vector<T>& things, Check check,
                   const Character& character) {
  for (std::size_t index = 0; index < things.size(); ++index)
    check(ErrorContext(kind, index, things[index].name), things[index], character);
}

} // namespace

void validate(const Character& character) {
  std::set<std::string_view> names;
  for (const std::string& name : character.targets)
    if (!names.insert(name).second)
      ErrorContext("target", names.size(), name).fail("an earlier target has the same name");
  validate_each("mesh", character.meshes, validate_mesh, character);
  validate_each("skin", character.skins, validate_skin, character);
  validate_each("node", character.nodes, validate_node, character);
  validate_hierarchy(character);
  validate_each("clip", character.clips, validate_clip, character);
  validate_each("material", character.materials, validate_material, character);
  validate_each("expression", character.expressions, validate_expression, character);
  validate_each("synonym", character.target_synonyms, validate_synonym, character);
}

} // namespace gloam
