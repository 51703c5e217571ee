#include "import/fbx_text.hpp"

#include <bit>
#include <numbers>

namespace gloam::test {
namespace {

std::string key_attributes(int flags, float a = 0.0F, float b = 0.0F, float c = 0.0F) {
  return fbx_array("KeyAttrFlags", std::to_string(flags)) + fbx_array("KeyAttrRefCount", "2") +
         fbx_array("KeyAttrDataFloat", fmt::format("{},{},{},0", std::bit_cast<int>(a),
                                                   std::bit_cast<int>(b), std::bit_cast<int>(c)));
}

TEST_F(Fbx, ExtrapolatesCurves) {
  // The keys rise from 1 to 2 in the first second, and the clip runs from -3 to 3 seconds.
  const auto z_with = [&](char mode, double seconds, int repetitions = -1) {
    file = {.stack_properties = fbx_property("LocalStart", "-138558474000") +
                                fbx_property("LocalStop", "138558474000")};
    file.animate(1, "Lcl Translation", "Z", "1,2",
                 fmt::format("Pre-Extrapolation: {{\nType: {0}\nRepetition: {1}\n}}\n"
                             "Post-Extrapolation: {{\nType: {0}\nRepetition: {1}\n}}",
                             mode, repetitions));
    return last_z_at(seconds + 3.0);
  };
  EXPECT_NEAR(z_with('C', 2.25), 2.0, 1e-5);
  EXPECT_NEAR(z_with('K', 2.25), 3.25, 1e-5);
  EXPECT_NEAR(z_with('K', -1.25), -0.25, 1e-5);
  EXPECT_NEAR(z_with('R', 2.25), 1.25, 1e-5);
  EXPECT_NEAR(z_with('R', 1.99), 1.99, 1e-5);
  EXPECT_NEAR(z_with('R', -1.25), 1.75, 1e-5);
  EXPECT_NEAR(z_with('R', 2.25, 1), 2.0, 1e-5);
  EXPECT_NEAR(z_with('M', 1.25), 1.75, 1e-5);
  EXPECT_NEAR(z_with('M', 2.25), 1.25, 1e-5);
  EXPECT_NEAR(z_with('M', -0.25), 1.25, 1e-5);
  EXPECT_NEAR(z_with('A', 2.25), 3.25, 1e-5);
  EXPECT_NEAR(z_with('A', -1.25), -0.25, 1e-5);
}

TEST_F(Fbx, FollowsTcbTangents) {
  const auto z_with = [&](float tension, float continuity, float bias) {
    file = {};
    file.animate(1, "Lcl Translation", "Z", "0,1",
                 key_attributes(0x208, tension, continuity, bias));
    return last_z_at(0.2);
  };
  // Hermite's basis at 0.2, for the slopes at both ends.
  const auto hermite = [](double out, double in) { return 0.104 + 0.128 * out - 0.032 * in; };
  EXPECT_NEAR(z_with(0.0F, 0.0F, 0.0F), 0.2, 1e-6);
  EXPECT_NEAR(z_with(1.0F, 0.0F, 0.0F), hermite(0.0, 0.0), 1e-6);
  EXPECT_NEAR(z_with(0.0F, 0.5F, 0.0F), hermite(0.5, 0.5), 1e-6);
  EXPECT_NEAR(z_with(0.5F, 0.0F, 0.5F), hermite(0.25, 0.75), 1e-6);
}

TEST_F(Fbx, BlendsAnimationLayers) {
  const auto z_with = [&](const std::string& layer) {
    file = {};
    file.animate(1, "Lcl Translation", "Z", "0,2");
    file.animate(1, "Lcl Translation", "Z", "8,8", "", layer);
    return last_z_at(0.5);
  };
  const std::string quarter = fbx_property("Weight", "25");
  EXPECT_NEAR(z_with(quarter), 1.0 + 2.0, 1e-6);
  EXPECT_NEAR(z_with(fbx_property("BlendMode", "1")), 8.0, 1e-6);
  EXPECT_NEAR(z_with(fbx_property("BlendMode", "2") + quarter), 0.75 + 2.0, 1e-6);
  EXPECT_NEAR(z_with(fbx_property("Mute", "1")), 1.0, 1e-6);
  (void)z_with("");
  file.animate(94, "Weight", "Weight", "0,100");
  EXPECT_NEAR(last_z_at(0.5), 1.0 + 4.0, 1e-6);
  EXPECT_TRUE(warnings.empty());
}

TEST_F(Fbx, ComposesTheRotationsAndScalesOfLayers) {
  // The upper layer's turn about Z comes first, whatever the order of the angles.
  for (int order = 0; order < 6; ++order) {
    file = {.model_properties = fbx_property("RotationActive", "1") +
                                fbx_property("RotationOrder", std::to_string(order))};
    file.animate(1, "Lcl Rotation", "X", "90,90");
    file.animate(1, "Lcl Rotation", "Z", "180,180", "", fbx_property("Weight", "25"));
    file.animate(1, "Lcl Scaling", "X", "4,4", "", fbx_property("Weight", "50"));
    const double half = std::numbers::sqrt2 / 2.0;
    EXPECT_LT(distance_to({{0, 0, 0}, {2 * half, 0, 2 * half}, {-half, 0, half}}, {.clip = "Take"}),
              1e-6)
        << order;
  }
}

TEST_F(Fbx, WarnsOfAnimationThatItCannotPlay) {
  file.animate(1, "Visibility", "Visibility", "1,1");
  import("a.fbx", file.text());
  EXPECT_TRUE(warnings.empty());
  file.animate(1, "Visibility", "Visibility", "1,0");
  file.animate(1, "RotationPivot", "X", "1,0");
  import("a.fbx", file.text());
  EXPECT_TRUE(was_warned("animates Visibility"));
  EXPECT_TRUE(was_warned("animates RotationPivot"));
}

TEST_F(Fbx, KeepsTwoClipsOfOneNameApart) {
  file.animate(1, "Lcl Translation", "Z", "0,1");
  file.objects += "AnimationStack: 80, \"AnimStack::Take\", \"\" {}\n";
  file.connections += "C: \"OO\",91,80\n";
  const Character model = import("a.fbx", file.text());
  ASSERT_EQ(model.clips.size(), 2U);
  EXPECT_EQ(model.clips[0].name, "Take");
  EXPECT_EQ(model.clips[1].name, "Take#2");
  EXPECT_TRUE(was_warned("'Take#2'"));
}

TEST_F(Fbx, ReadsAFileOfMotionAlone) {
  file.animate(1, "Lcl Translation", "Z", "0,4");
  const Character motion = import("walk.fbx", replaced(file.text(), "C: \"OO\",2,1", ""));
  EXPECT_TRUE(motion.meshes.empty());
  ASSERT_EQ(motion.nodes.at(1).name, "Face");
  EXPECT_NEAR(make_pose(motion, {.clip = "Take", .time = 0.5}).world.at(1)[3].z, 2.0, 1e-6);
}

} // namespace
} // namespace gloam::test
