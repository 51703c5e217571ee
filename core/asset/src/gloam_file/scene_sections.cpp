// The sections of a .gloam file that describe the character. They let a reader find the joints and
// vertices of a model that was renamed or reordered, and play a VRM's expressions.
#include "gloam_file/sections.hpp"

#include <internal/skeleton.hpp>

#include <gloam/pose.hpp>

#include <glm/gtc/type_ptr.hpp>

#include <map>
#include <ranges>

namespace gloam {
namespace {

struct RecordedNode {
  std::string name{};
  std::vector<std::size_t> children{}; ///< Other records.
};

/// Pairs recorded siblings with a node's children: in order among those of one name, and then by
/// their place, if all that differs is names.
void match_siblings(const Character& character, std::span<const RecordedNode> recorded,
                    std::span<const std::size_t> siblings, std::span<const std::size_t> children,
                    std::vector<std::optional<std::size_t>>& found) {
  std::multimap<std::string_view, std::size_t> free;
  for (const std::size_t child : children)
    free.emplace(character.nodes[child].name, child);
  bool in_order = siblings.size() == children.size();
  for (std::size_t place = 0; place < siblings.size(); ++place) {
    const std::string& name = recorded[siblings[place]].name;
    if (const auto named = free.lower_bound(name); named != free.end() && named->first == name) {
      found[siblings[place]] = named->second;
      in_order = in_order && named->second == children[place];
      free.erase(named);
    }
  }
  for (std::size_t place = 0; in_order && place < siblings.size(); ++place)
    found[siblings[place]] = children[place];
}

} // namespace

FoundNodes find_nodes(const Character& character, std::size_t joint_count, RecordReader records) {
  std::vector<RecordedNode> recorded;
  std::vector<std::size_t> roots;
  std::vector<std::size_t> joints;
  while (!records.at_end()) {
    const std::size_t index = recorded.size();
    recorded.push_back({records.name()});
    const std::size_t parent = records.integer();
    joints.push_back(records.integer());
    RecordReader::require((parent == no_record || parent < index) &&
                          (joints.back() == no_record || joints.back() < joint_count));
    (parent == no_record ? roots : recorded[parent].children).push_back(index);
    records.skip(24); // Two transforms.
  }
  FoundNodes found;
  found.nodes.resize(recorded.size());
  found.joints.resize(joint_count);
  match_siblings(character, recorded, roots, character.roots, found.nodes);
  for (std::size_t index = 0; index < recorded.size(); ++index) {
    const std::optional<std::size_t> node = found.nodes[index];
    if (node)
      match_siblings(character, recorded, recorded[index].children, character.nodes[*node].children,
                     found.nodes);
    if (joints[index] != no_record)
      found.joints[joints[index]] = node;
  }
  return found;
}

void write_nodes(const Character& character, const Corrections& corrections,
                 RecordWriter& records) {
  std::vector<std::size_t> joints(character.nodes.size(), no_record);
  for (std::size_t joint = 0; joint < corrections.joints.size(); ++joint)
    joints[corrections.joints[joint].node] = joint;
  std::vector inverse_binds(character.nodes.size(), glm::mat4x3(0.0F));
  for (const Skin& skin : std::views::reverse(character.skins))
    for (std::size_t joint = 0; joint < skin.joints.size(); ++joint)
      inverse_binds[skin.joints[joint]] = glm::mat4x3(skin.inverse_binds[joint]);

  std::vector<std::pair<std::size_t, std::size_t>> pending; // A node, and its parent's record.
  for (const std::size_t root : std::views::reverse(character.roots))
    pending.emplace_back(root, no_record);
  for (std::size_t record = 0; !pending.empty(); ++record) {
    const auto [index, parent] = pending.back();
    pending.pop_back();
    const Node& node = character.nodes[index];
    const glm::mat4x3 rest(
        LocalTransform{{node.translation, node.rotation, node.scale}, node.matrix}.composed());
    records.name(node.name);
    records.integer(parent);
    records.integer(joints[index]);
    records.twelve(glm::value_ptr(rest));
    records.twelve(glm::value_ptr(inverse_binds[index]));
    for (const std::size_t child : std::views::reverse(node.children))
      pending.emplace_back(child, record);
  }
}

void write_expression_rules(const Character& character, RecordWriter& records) {
  const std::vector<FacialExpression>& all = character.expressions;
  std::vector<std::vector<std::size_t>> blocked_by(all.size());
  std::vector<std::vector<std::size_t>> blended_by(all.size());
  for (std::size_t index = 0; index < all.size(); ++index)
    for (const ExpressionOverride& other : all[index].overrides)
      (other.blocks ? blocked_by : blended_by)[other.expression].push_back(index);
  for (std::size_t index = 0; index < all.size(); ++index) {
    records.integer(all[index].binary ? 1 : 0);
    records.indices(blocked_by[index]);
    records.indices(blended_by[index]);
  }
}

void write_rest_vertices(const Character& character, RecordWriter& record) {
  Pose rest = rest_pose(character);
  // As a loader places them, which applies no constraints.
  rest.world = world_transforms(parents_of(character), make_local_pose(character, {}));
  std::vector<glm::dvec3> positions;
  std::vector<float> normals;
  for (const Surface& surface : surfaces_of(character)) {
    const PosedVertices posed = pose_vertices(character, rest, surface);
    positions.insert(positions.end(), posed.positions.begin(), posed.positions.end());
    for (const glm::vec3& normal : posed.normals)
      normals.insert(normals.end(), {normal.x, normal.y, normal.z});
  }
  glm::dvec3 low = positions.empty() ? glm::dvec3(0.0) : positions.front();
  glm::dvec3 high = low;
  for (const glm::dvec3& position : positions) {
    low = glm::min(low, position);
    high = glm::max(high, position);
  }
  const glm::vec3 centre((low + high) / 2.0);
  std::vector<float> offsets;
  for (const glm::dvec3& position : positions)
    for (int axis = 0; axis < 3; ++axis)
      offsets.push_back(static_cast<float>(position[axis] - centre[axis]));
  for (int axis = 0; axis < 3; ++axis)
    record.number(centre[axis]);
  record.scaled<std::int16_t>(offsets);
  record.scaled<std::int8_t>(normals);
}

void write_gltf_places(const Character& character, const Corrections& corrections,
                       const GainedTargets& gained, RecordWriter& record) {
  const std::vector<Surface> surfaces = surfaces_of(character);
  record.table(surfaces.size(), [&](std::size_t index, RecordWriter& place) {
    place.integer(surfaces[index].node);
    place.indices(gained[surfaces[index].node]);
    place.array(primitive_of(character, surfaces[index]).source_vertices);
  });
  record.table(corrections.joints.size(), [&](std::size_t joint, RecordWriter& place) {
    place.integer(corrections.joints[joint].node);
  });
}

} // namespace gloam
