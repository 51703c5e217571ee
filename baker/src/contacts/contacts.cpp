// Builds the records that contact_kernels.h reads.
#include "contacts/contacts.hpp"

#include "contacts/field.hpp"
#include "scene/albedo.hpp"

#include <internal/blend.hpp>
#include <internal/bounds.hpp>
#include <internal/contacts.hpp>

#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/type_ptr.hpp>

#include <algorithm>
#include <bit>

namespace gloam {
namespace {

/// A shadow is a share of the linear blend, so none shows on a vertex that is always darker.
constexpr float min_receiver_value = 0.03F;

/// A block's ball is moved by one bone, and its vertices by up to three. This covers the
/// difference.
constexpr float ball_margin = 1.1F;

// A receiver's bytes are multiples of these steps, so that they compress.
constexpr float position_step = 0.001F; ///< At most, as a share of the model's size.
constexpr float normal_step = 8.0F;
constexpr float weight_step = 16.0F;

glm::vec3 multiples_of(float step, glm::vec3 numbers) {
  return step * glm::round(numbers / step);
}

template <typename Record>
std::vector<std::byte> record_bytes(const std::vector<Record>& records) {
  const std::span<const std::byte> bytes = std::as_bytes(std::span(records));
  return {bytes.begin(), bytes.end()};
}

/// For each vertex of the surfaces, the most that the linear blend gives it with weights to 1.
std::vector<float> brightest_values(const Occlusion& occlusion) {
  std::vector<float> values;
  for (const SurfaceOcclusion& surface : occlusion.surfaces) {
    const std::size_t first = values.size();
    for (const glm::vec4& rest : surface.rest)
      values.push_back(rest.w);
    for (const OcclusionDeltas& target : surface.targets)
      for (std::size_t entry = 0; entry < target.vertices.size(); ++entry)
        values[first + target.vertices[entry]] += std::max(target.deltas[entry].w, 0.0F);
  }
  return values;
}

class RecordBuilder {
public:
  RecordBuilder(const TracedScene& scene, const ContactRig& rig, double compression)
      : world_(scene.world()), weld_(scene.weld()), rig_(rig),
        coarseness_(compression >= 3.0 ? 2.0F : 1.0F) {}

  /// `vertices` are those that the bone moves most.
  void add_bone(const Bone& bone, std::optional<std::size_t> parent_node,
                std::span<std::uint32_t> vertices) {
    gloam_bone record{bone.parent, bone.casters, 0, {}, {}, {}, 0.0F};
    if (bone.node) {
      const glm::dmat4 place =
          glm::translate(glm::scale(glm::dmat4(1.0), glm::dvec3(world_.scale)), -world_.origin);
      const glm::mat4x3 before(parent_node ? place * world_.pose.world[*parent_node] : place);
      const glm::mat4x3 after(glm::inverse(place * world_.pose.world[*bone.node]));
      std::copy_n(glm::value_ptr(before), 12, record.before);
      std::copy_n(glm::value_ptr(after), 12, record.after);
    }
    const std::size_t first = blocks.size();
    if (!vertices.empty())
      add_blocks(vertices);
    record.blocks = static_cast<std::uint32_t>(blocks.size() - first);
    const glm::vec3 centre = vertices.empty() ? glm::vec3(0.0F) : bounds_of(vertices).centre();
    std::copy_n(&centre.x, 3, record.centre);
    for (const gloam_block& block : std::span(blocks).subspan(first))
      record.radius = std::max(record.radius,
                               glm::distance(centre, glm::make_vec3(block.centre)) + block.radius);
    bones.push_back(record);
  }

  std::vector<gloam_bone> bones;
  std::vector<gloam_block> blocks;
  std::vector<gloam_receiver> receivers;

private:
  [[nodiscard]] Bounds<float> bounds_of(std::span<const std::uint32_t> vertices) const {
    Bounds<float> bounds;
    for (const std::uint32_t vertex : vertices)
      bounds.add(world_.positions[vertex]);
    return bounds;
  }

  /// Splits along the longest axis, into whole blocks and one with what is left.
  void add_blocks(std::span<std::uint32_t> vertices) {
    const Bounds<float> bounds = bounds_of(vertices);
    if (vertices.size() <= GLOAM_RECEIVERS) {
      add_block(vertices, bounds.centre());
      return;
    }
    const glm::vec3 size = bounds.high - bounds.low;
    const int axis = size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    std::ranges::stable_sort(vertices, {},
                             [&](std::uint32_t vertex) { return world_.positions[vertex][axis]; });
    const std::size_t cut =
        (vertices.size() + GLOAM_RECEIVERS - 1) / GLOAM_RECEIVERS / 2 * GLOAM_RECEIVERS;
    add_blocks(vertices.first(cut));
    add_blocks(vertices.subspan(cut));
  }

  void add_block(std::span<std::uint32_t> vertices, glm::vec3 centre) {
    gloam_block block{
        static_cast<std::uint32_t>(vertices.size()), 0, 0, {centre.x, centre.y, centre.z}, 1e-6F};
    for (const std::uint32_t vertex : vertices)
      block.radius =
          std::max(block.radius, ball_margin * glm::distance(world_.positions[vertex], centre));
    std::ranges::sort(vertices);
    const float step =
        coarseness_ * static_cast<float>(std::bit_floor(static_cast<unsigned>(std::clamp(
                          position_step * world_.size * 127 / block.radius, 1.0F, 8.0F))));
    for (const std::uint32_t vertex : vertices) {
      const auto& [joints, weights] = rig_.weights[vertex];
      const glm::i8vec3 at =
          multiples_of(step, (world_.positions[vertex] - centre) / block.radius * 127.0F);
      const glm::i8vec3 normal =
          multiples_of(coarseness_ * normal_step,
                       world_.normals[weld_.representative(weld_.welded_of(vertex))] * 112.0F);
      const glm::u8vec3 shares = glm::min(multiples_of(weight_step, weights * 255.0F), 255.0F);
      const glm::u8vec3 others =
          glm::mix(joints, glm::uvec3(0), glm::equal(shares, glm::u8vec3(0)));
      receivers.push_back({vertex,
                           {at.x, at.y, at.z},
                           {normal.x, normal.y, normal.z},
                           {others.y, others.z},
                           {shares.y, shares.z},
                           0,
                           0});
      for (int slot = 0; slot < 3 && shares[slot] > 0; ++slot)
        block.partial |= rig_.bones[joints[slot]].casters ^ rig_.bones[joints[0]].casters;
    }
    blocks.push_back(block);
  }

  const World& world_;
  const Weld& weld_;
  const ContactRig& rig_;
  float coarseness_; ///< A factor on the steps.
};

glm::vec3 mean_albedo(const World& world, const Albedo& albedo, const Caster& caster) {
  glm::vec3 sum(0.0F);
  for (const glm::uvec3 corners : caster.triangles)
    sum += triangle_area(world.positions, corners) * albedo.at(corners, glm::vec3(1.0F / 3));
  return sum / caster.area;
}

/// Stores what the casters occlude in the baked pose, since the rest values have that already.
void set_rest_shadows(const Corrections& corrections, const Pose& base, std::size_t vertex_count,
                      RecordBuilder& records, ContactShadows& contacts) {
  std::vector<float> open(vertex_count, 1.0F);
  add_contacts(contacts, corrections, base, open, {});
  auto receiver = records.receivers.begin();
  for (gloam_block& block : records.blocks) {
    for (std::uint32_t lane = 0; lane < block.count; ++lane, ++receiver) {
      if (const float shadow = 1.0F - open[receiver->vertex]; shadow > 0.0F) {
        receiver->at_rest =
            static_cast<std::uint8_t>(std::lround(255 * (shadow + GLOAM_CONTACT_ROUNDING)));
        block.shaded_at_rest = 1;
      }
    }
  }
  contacts.blocks = record_bytes(records.blocks);
  contacts.receivers = record_bytes(records.receivers);
}

} // namespace

void add_contact_shadows(TracedScene& scene, const SkeletonSampler& skeleton,
                         Occlusion& occlusion) {
  const World& world = scene.world();
  const ContactRig rig = find_casters(world, skeleton.rig(), skeleton.joints());
  if (rig.casters.empty())
    return;
  const std::vector<float> brightest = brightest_values(occlusion);
  std::vector<std::vector<std::uint32_t>> by_bone(rig.bones.size());
  for (std::uint32_t vertex = 0; vertex < brightest.size(); ++vertex)
    if (scene.weld().welded_of(vertex) != no_index && brightest[vertex] >= min_receiver_value)
      by_bone[rig.weights[vertex].bones.x].push_back(vertex);

  ContactShadows contacts;
  std::vector<JointInput>& joints = occlusion.corrections.joints;
  RecordBuilder records(scene, rig, occlusion.settings->compression);
  for (const Bone& bone : rig.bones) {
    records.add_bone(bone, bone.node ? skeleton.rig().parents[*bone.node] : std::nullopt,
                     by_bone[records.bones.size()]);
    if (!bone.node)
      continue;
    const auto listed = std::ranges::find(joints, *bone.node, &JointInput::node);
    contacts.joints.push_back(static_cast<std::uint32_t>(listed - joints.begin()));
    if (listed == joints.end())
      joints.push_back(skeleton.joint_input(*bone.node));
  }
  std::vector<gloam_caster> casters;
  scene.in_pose(world.pose, MotionTracking::off, [&](const PosedScene& posed) {
    for (const Caster& caster : rig.casters)
      add_field(posed, *occlusion.settings, caster, casters, contacts.cells);
  });
  if (occlusion.settings->light) {
    const Albedo albedo(world, nullptr);
    for (std::size_t index = 0; index < casters.size(); ++index)
      std::copy_n(glm::value_ptr(mean_albedo(world, albedo, rig.casters[index])), 3,
                  casters[index].albedo);
  }
  contacts.casters = record_bytes(casters);
  contacts.bones = record_bytes(records.bones);
  contacts.blocks = record_bytes(records.blocks);
  contacts.receivers = record_bytes(records.receivers);
  set_rest_shadows(occlusion.corrections, world.pose, brightest.size(), records, contacts);
  occlusion.corrections.contacts.push_back(std::move(contacts));
}

} // namespace gloam
