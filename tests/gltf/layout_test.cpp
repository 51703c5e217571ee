// Occlusion in colour attributes.
#include "model.hpp"

namespace gloam::test {
namespace {

class Layouts : public GltfTest {
protected:
  static Model painted_model() {
    Model model = triangle_model({"a", "b"});
    model.attributes()["COLOR_0"] = model.add("VEC4", paint);
    return model;
  }

  Floats drawn(const Model& model, float weight) {
    const Document document = read(model);
    const Character& character = document.character();
    return blend_occlusion(character, document.occlusion().value(),
                           make_pose(character, {{{"a", weight}}}))[0];
  }

  static inline const Floats paint{0, 0, 0, 1, /**/ 1, 0.5F, 0, 0.5F, /**/ 1, 1, 1, 0};
  static inline const Floats at_rest{0.125F, 0.25F, 0.375F};
  static inline const Floats under_a{0.125F, 0.1875F, 0.375F};
};

TEST_F(Layouts, ColorIsAFloatVec4OnTheBaseAndEveryTarget) {
  Document document = read(triangle_model({"a", "b"}));
  Occlusion occlusion = patterned_occlusion(document.character());
  occlusion.surfaces[0].targets.pop_back();
  store(occlusion, document, {Layout::color});
  Model model = saved(document);
  const float delta = -0.0625F;
  EXPECT_EQ(model.floats(model.attributes()["COLOR_0"]),
            (Floats{0.125F, 0.125F, 0.125F, 1, 0.25F, 0.25F, 0.25F, 1, 0.375F, 0.375F, 0.375F, 1}));
  EXPECT_EQ(model.floats(model.primitive()["targets"][0]["COLOR_0"]),
            (Floats{0, 0, 0, 0, delta, delta, delta, 0, 0, 0, 0, 0}));
  EXPECT_EQ(model.floats(model.primitive()["targets"][1]["COLOR_0"]), Floats(12, 0.0F));
  EXPECT_FALSE(contains(model.json.dump(), "\"_OCCLUSION\""));
  EXPECT_EQ(drawn(model, 1), under_a);
  EXPECT_TRUE(read(model).character().meshes[0].primitives[0].colors.empty());
}

TEST_F(Layouts, PaintIsMultipliedOnceAndKeepsItsAlpha) {
  const Model once = baked(painted_model(), {Layout::color});
  Model twice = baked(once, {Layout::color});
  EXPECT_EQ(twice.glb(), once.glb());
  EXPECT_EQ(twice.floats(twice.attributes()["COLOR_0"]),
            (Floats{0, 0, 0, 1, 0.25F, 0.125F, 0, 0.5F, 0.375F, 0.375F, 0.375F, 0}));
  EXPECT_EQ(drawn(twice, 1), under_a); // Vertex 0 is painted black.
  EXPECT_EQ(first_primitive(twice).colors[1], glm::vec4(1, 0.5F, 0, 0.5F));
  Model plain = baked(twice);
  EXPECT_EQ(plain.floats(plain.attributes()["COLOR_0"]), paint);
}

TEST_F(Layouts, AnArtistsColorDeltasDarkenWithTheirBase) {
  Model input = painted_model();
  input.primitive()["targets"][0]["COLOR_0"] = input.add("VEC3", Floats{0, 0, 0, 0, 0, 1, 0, 0, 0});
  for (const auto& [layout, occlusion] :
       {std::pair(Layout::color, 0.1875F), std::pair(Layout::static_color, 0.25F)}) {
    Model model = baked(input, {layout});
    const Floats base = model.floats(model.attributes()["COLOR_0"]);
    const Floats delta = model.floats(model.primitive()["targets"][0]["COLOR_0"]);
    EXPECT_EQ(
        glm::vec4(base[4] + delta[4], base[5] + delta[5], base[6] + delta[6], base[7] + delta[7]),
        glm::vec4(occlusion, 0.5F * occlusion, occlusion, 0.5F));
    EXPECT_EQ(drawn(model, 1)[1], occlusion);
  }
}

TEST_F(Layouts, AChosenSetLeavesThePaintAlone) {
  const StoreOptions options{Layout::color, 2};
  Model model = baked(painted_model(), options);
  EXPECT_EQ(model.floats(model.attributes()["COLOR_0"]), paint);
  EXPECT_EQ(model.floats(model.attributes()["COLOR_1"]), Floats(12, 1.0F));
  EXPECT_EQ(drawn(model, 1), under_a);
  EXPECT_EQ(read(model).store_options(), options);
  EXPECT_FALSE(baked(model).attributes().contains("COLOR_1"));
}

TEST_F(Layouts, AChosenChannelLeavesTheOthersAlone) {
  Model model = baked(painted_model(), {Layout::color, 0, ColorChannel::blue});
  EXPECT_EQ(model.floats(model.attributes()["COLOR_0"]),
            (Floats{0, 0, 0.125F, 1, 1, 0.5F, 0.25F, 0.5F, 1, 1, 0.375F, 0}));
  EXPECT_EQ(drawn(model, 1), under_a);
}

TEST_F(Layouts, StaticHoldsOnePoseAndAddsNoTargets) {
  Model input = triangle_model({"a"});
  input.add_triangle("teeth");
  EXPECT_EQ(drawn(baked(input, {Layout::static_color}), 1), at_rest);
  const StoreOptions options{.layout = Layout::static_color, .pose = {{{"a", 1.0F}}}};
  Model model = baked(baked(input), options);
  EXPECT_EQ(model.primitive()["targets"], input.primitive()["targets"]);
  EXPECT_FALSE(model.primitive(1).contains("targets"));
  EXPECT_FALSE(contains(model.json.dump(), "\"_OCCLUSION\""));
  EXPECT_EQ(drawn(model, 0), under_a);
  EXPECT_EQ(read(model).store_options(), options);
}

} // namespace
} // namespace gloam::test
