// The shadows of limbs that touch the body.
#include "evaluate/opened_bake.hpp"
#include "reference/box_figure.hpp"
#include "reference/contact_poses.hpp"
#include "reference/shapes.hpp"
#include "reference/textbook.hpp"
#include "support/files.hpp"

#include <internal/blend.hpp>
#include <internal/contacts.hpp>

#include <gloam/document.hpp>
#include <gloam/export.hpp>
#include <gloam/light.hpp>
#include <gloam/truth.hpp>

#include <algorithm>
#include <set>

namespace gloam {
namespace {

using shapes::box_figure;
using shapes::hand_half_size;
using shapes::right_hand_centre;

constexpr glm::vec3 middle_of_chest(0, 1.2F, 0.1F);

/// The right hand leaves its arm, and faces the chest with its palm at `palm`.
Pose with_loose_hand(Character scene, glm::vec3 palm, double scale = 1.0) {
  Node& hand = *std::ranges::find(scene.nodes, "RightHand", &Node::name);
  hand.rotation = glm::angleAxis(glm::half_pi<double>(), glm::dvec3(1, 0, 0));
  hand.translation += glm::dvec3(palm + glm::vec3(0, 0, hand_half_size.y) - right_hand_centre);
  hand.scale = glm::dvec3(scale);
  return rest_pose(scene);
}

/// The contact shadows of a bake, without its networks.
class ContactFields : public testing::Test {
protected:
  ContactFields() { occlusion.corrections.networks.clear(); }

  [[nodiscard]] std::vector<float> trunk_terms(const Pose& pose) const {
    return occlusion_corrections(occlusion, pose)[0];
  }

  const Character scene = box_figure();
  Occlusion occlusion = bake(scene, {.rays = 4, .joints = true});
  const std::size_t chest = shapes::vertex_at(scene.meshes[0].primitives[0], middle_of_chest);
};

TEST_F(ContactFields, APalmOverTheChestHasItsFormFactor) {
  ASSERT_EQ(occlusion.surfaces[0].rest[chest].w, 1.0F);
  for (const float gap : {0.02F, 0.035F, 0.05F})
    EXPECT_NEAR(-trunk_terms(with_loose_hand(scene, middle_of_chest + glm::vec3(0, 0, gap)))[chest],
                shapes::plate_form_factor(hand_half_size.x, gap), 0.05)
        << gap;
}

TEST_F(ContactFields, TheShadowMovesWithoutAJumpAndLeavesNothingBehind) {
  constexpr int frames = 400; // Of a millimetre each.
  std::vector<float> before;
  for (int frame = 0; frame <= frames; ++frame) {
    const glm::vec3 path = glm::vec3(0, 0, 0.02F) + 0.001F * frame * glm::vec3(0.6F, 0, 0.8F);
    const std::vector<float> now = trunk_terms(with_loose_hand(scene, middle_of_chest + path));
    if (frame > 0) {
      ASSERT_LT(textbook::difference(now, before).largest, 0.03) << "frame " << frame;
    }
    before = now;
  }
  EXPECT_EQ(std::ranges::count(before, 0.0F), before.size());
}

TEST_F(ContactFields, NothingChangesAtRestOrUnderAHandOfScaleZero) {
  for (const std::vector<float>& surface : occlusion_corrections(occlusion, rest_pose(scene)))
    EXPECT_EQ(std::ranges::count(surface, 0.0F), surface.size());
  const std::vector<float> terms =
      trunk_terms(with_loose_hand(scene, middle_of_chest + glm::vec3(0, 0, 0.02F), 0.0));
  EXPECT_EQ(std::ranges::count(terms, 0.0F), terms.size());
}

TEST_F(ContactFields, SurviveAFileAndAreRefusedWhenDamaged) {
  const test::ScratchFolder folder;
  Document document = make_document(scene);
  store(occlusion, document);
  document.save(folder / "baked.glb");
  const Pose pose = with_loose_hand(scene, middle_of_chest + glm::vec3(0, 0, 0.03F));
  const std::vector<float> terms =
      occlusion_corrections(read_gltf(folder / "baked.glb").occlusion().value(), pose)[0];
  EXPECT_LT(terms[chest], -0.5F);
  EXPECT_LT(textbook::difference(terms, trunk_terms(pose)).largest, 1e-5);

  occlusion.corrections.contacts.at(0).cells.pop_back();
  EXPECT_THROW(store(occlusion, document), Error);
}

TEST_F(ContactFields, TheLeftAndTheRightShareTheirCellsAndCastMirroredShadows) {
  const gloam_contacts view = view_of(occlusion.corrections.contacts.at(0));
  std::set<std::uint32_t> grids;
  for (const gloam_caster& caster : std::span(view.casters, view.caster_count))
    grids.insert(caster.first_cell);
  EXPECT_LT(grids.size(), view.caster_count);
  const auto lowered = [&](const std::string& arm, double side) {
    const glm::vec3 flank(0.18F * side, 1.02F, 0);
    return trunk_terms(make_pose(scene, {.joints = {{arm, {0, 0, -85 * side}}}}))[shapes::vertex_at(
        scene.meshes[0].primitives[0], flank)];
  };
  EXPECT_LT(lowered("LeftArm", 1), -0.1F);
  EXPECT_NEAR(lowered("LeftArm", 1), lowered("RightArm", -1), 0.02F);
}

/// From the middle of the chest, the palm hides a sun at 45 degrees toward +X, and not one toward
/// -X.
TEST(Contacts, AHandsShadowFallsAwayFromTheLightInTheLibraryAndTheEvaluator) {
  Character scene = box_figure();
  // The whole figure turns, as on a root joint, and its light with it.
  const glm::dquat turn = glm::angleAxis(1.0, glm::dvec3(0, 1, 0));
  const Occlusion occlusion = bake(scene, {.rays = 16, .joints = true, .light = true});
  const std::size_t chest = shapes::vertex_at(scene.meshes[0].primitives[0], middle_of_chest);
  const std::vector<std::byte> bytes = export_bake(scene, occlusion);
  const test::OpenedBake opened({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  std::ranges::find(scene.nodes, "Hips", &Node::name)->rotation = turn;
  const Pose pose = with_loose_hand(scene, middle_of_chest + glm::vec3(0.045F, 0, 0.04F));
  std::vector<glm::mat4x3> joints;
  joints.reserve(occlusion.corrections.joints.size());
  for (const JointInput& joint : occlusion.corrections.joints)
    joints.emplace_back(local_transform(pose, joint.node, joint.parent));
  gloam_pose given{};
  given.joints = &joints[0][0].x;

  for (const float side : {1.0F, -1.0F}) {
    const SceneLight lights{.direct = harmonics_of(turn * glm::dvec3(side, 0, 1), 1.0F)};
    const VertexLight lit = blend_light(scene, occlusion, pose, lights)[0][chest];
    EXPECT_NEAR(lit.direct, side > 0 ? 0.0F : 1.0F, 0.3F);
    gloam_scene_light sun{};
    std::ranges::copy(lights.direct, sun.direct);
    for (const bool one_call : {false, true}) {
      const gloam_vertex_light found = opened.light(given, sun, one_call)[chest];
      EXPECT_NEAR(found.direct, lit.direct, 0.005F);
      EXPECT_NEAR(found.ambient[0], lit.ambient.r, 0.005F);
      EXPECT_NEAR(found.occlusion, lit.occlusion, 0.005F);
    }
  }
}

TEST(Contacts, TheBestBakeIsNearFreshlyTracedVerticesWhereLimbsTouch) {
  const Character scene = box_figure();
  const Occlusion best = bake(scene, {.rays = 128, .quality = Quality::best});
  textbook::PixelError baked;
  textbook::PixelError linear;
  textbook::PixelError fresh;
  for (const auto& [name, request, view] : textbook::contact_poses(scene)) {
    const Pose pose = make_pose(scene, request);
    const std::vector<textbook::Pixel> pixels =
        textbook::trace_pixels(scene, pose, {&view, 1}, 16)[0];
    baked.add(pixels, textbook::flattened(blend_occlusion(scene, best, pose)));
    linear.add(pixels, textbook::flattened(blend_occlusion(scene, best, pose, linear_only)));
    fresh.add(pixels, textbook::flattened(shapes::values(scene, bake(scene, {.pose = request}))));
  }
  EXPECT_LT(baked.rms(), 1.25 * fresh.rms());
  EXPECT_GT(linear.rms(), 2 * fresh.rms()) << "the poses are too easy";
}

} // namespace
} // namespace gloam
