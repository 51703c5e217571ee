// VRM 0.x's materialProperties, which its readers draw in place of the glTF material.
#include "model.hpp"

namespace gloam::test {
namespace {

class VrmMaterial : public GltfTest {
protected:
  Material with(const char* properties, const char* fallback = "{}") {
    Model model = triangle_model();
    model.json["images"] = {{{"bufferView", model.add_view("picture")}, {"mimeType", "image/png"}}};
    model.json["textures"] = parse(R"([{"source": 0}])");
    model.json["materials"] = Json::array({parse(fallback)});
    model.json["extensions"]["VRM"]["materialProperties"] = Json::array({parse(properties)});
    return read(model).character().materials.at(0);
  }
};

TEST_F(VrmMaterial, TheShaderGivesTheAlphaMode) {
  const auto mode = [&](const char* properties) { return with(properties).alpha_mode; };
  EXPECT_EQ(mode(R"({"shader": "VRM/UnlitCutout"})"), AlphaMode::mask);
  EXPECT_EQ(mode(R"({"shader": "VRM/UnlitTransparentZWrite"})"), AlphaMode::blend);
  EXPECT_EQ(mode(R"({"shader": "VRM/MToon", "floatProperties": {"_BlendMode": 1}})"),
            AlphaMode::mask);
  EXPECT_EQ(mode(R"({"shader": "VRM/MToon", "keywordMap": {"_ALPHABLEND_ON": true}})"),
            AlphaMode::blend);
  constexpr const char* blended = R"({"alphaMode": "BLEND"})";
  EXPECT_EQ(with(R"({"shader": "VRM/UnlitTexture"})", blended).alpha_mode, AlphaMode::opaque);
  EXPECT_EQ(with(R"({"shader": "VRM_USE_GLTFSHADER"})", blended).alpha_mode, AlphaMode::blend);
}

TEST_F(VrmMaterial, ThePropertiesGiveTheCutoffTheSidesAndTheMap) {
  const Material lash = with(R"({"shader": "VRM/MToon", "textureProperties": {"_MainTex": 0},
      "floatProperties": {"_BlendMode": 1, "_Cutoff": 0.25, "_CullMode": 0},
      "vectorProperties": {"_Color": [1, 1, 1, 0.75], "_MainTex": [0.5, 0, 1, 0.25]}})");
  EXPECT_EQ(lash.alpha_cutoff, 0.25F);
  EXPECT_EQ(lash.base_color.a, 0.75F);
  EXPECT_TRUE(lash.double_sided);
  // Unity's v runs up, so its lowest quarter of the image is glTF's v from 0.75 to 1.
  EXPECT_EQ(lash.base_color_map.value().transform * glm::vec3(0, 0, 1), glm::vec3(0.5F, 0.75F, 1));
}

TEST_F(VrmMaterial, DamagedPropertiesLeaveTheFallbackWithAWarning) {
  EXPECT_EQ(
      with(R"({"shader": "VRM/UnlitCutout", "floatProperties": {"_Cutoff": "x"}})").alpha_mode,
      AlphaMode::opaque);
  EXPECT_TRUE(contains(warnings, "_Cutoff"));
}

} // namespace
} // namespace gloam::test
