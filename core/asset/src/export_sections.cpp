// The optional sections of a .gloam file. They change no value: they let an engine find the joints
// and vertices of a model that it has renamed or reordered, and play a VRM's expressions.
#include "export_sections.hpp"

#include <internal/skeleton.hpp>

#include <gloam/pose.hpp>

#include <glm/gtc/type_ptr.hpp>

#include <ranges>

namespace gloam {
namespace {

constexpr std::uint32_t sections_magic = 0x54434553; ///< "SECT".
constexpr std::size_t no_record = UINT32_MAX;        ///< -1 in the file.

void export_nodes(const Character& character, const Corrections& corrections,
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

void export_expression_rules(const Character& character, RecordWriter& records) {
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

void export_vertices(const Character& character, RecordWriter& record) {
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

} // namespace

void export_sections(const Character& character, const Corrections& corrections,
                     RecordWriter& header) {
  header.integer(sections_magic);
  header.table(3, [&](std::size_t index, RecordWriter& list) {
    if (index == 0)
      list.section("nodes", [&](RecordWriter& to) { export_nodes(character, corrections, to); });
    else if (index == 1)
      list.section("expression rules",
                   [&](RecordWriter& to) { export_expression_rules(character, to); });
    else
      list.section("vertices", [&](RecordWriter& to) { export_vertices(character, to); });
  });
}

} // namespace gloam
