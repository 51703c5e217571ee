#include "import/models.hpp"

namespace gloam::test {
namespace {

using namespace std::string_literals;

/// A PMX 2.0 file of one triangle on the last bone. Vertex indices take 2 bytes, and others 1.
struct PmxFile {
  bool is_utf16 = false;
  char material_flags = 0;
  std::string texture{};
  std::vector<std::string> bones{};
  std::vector<std::string> morphs{};
  std::vector<std::string> bodies{};

  [[nodiscard]] std::string text(const std::string& ascii) const {
    const std::string encoded = is_utf16 ? as_utf16(ascii).substr(2) : ascii;
    return bytes_of({static_cast<std::int32_t>(encoded.size())}) + encoded;
  }
  [[nodiscard]] std::string named(const std::string& name) const { return text(name) + text(""); }

  /// `more` is what its flags ask for.
  void add_bone(const std::string& name, glm::vec3 at, std::int8_t parent, std::uint16_t flags = 0,
                const std::string& more = "") {
    bones.push_back(named(name) + bytes_of({at.x, at.y, at.z}) + bytes_of({parent}) +
                    bytes_of({0}) + bytes_of({flags}) + bytes_of<float>({0, 0, 0}) + more);
  }

  void add_morph(const std::string& name, char kind, const std::vector<std::string>& items) {
    morphs.push_back(named(name) + '\1' + kind + list(items));
  }

  static std::string list(const std::vector<std::string>& items) {
    std::string all = bytes_of({static_cast<std::int32_t>(items.size())});
    for (const std::string& item : items)
      all += item;
    return all;
  }

  [[nodiscard]] std::string bytes() const {
    std::string file = "PMX " + bytes_of({2.0F}) + '\x08' + (is_utf16 ? '\0' : '\1') +
                       "\0\2\1\1\1\1\1"s + named("doll") + named("") + bytes_of({3});
    for (const glm::vec2 corner : {glm::vec2(0, 0), {0, 1}, {1, 0}})
      file += bytes_of<float>({corner.x, corner.y, 2, 0, 0, -1, corner.x / 2, 0}) + '\0' +
              static_cast<char>(bones.size() - 1) + bytes_of({1.0F});
    const std::string material =
        named("skin") + bytes_of<float>({1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0}) + material_flags +
        bytes_of<float>({0, 0, 0, 0, 0}) + (texture.empty() ? '\xFF' : '\0') + "\xFF\0\1\0"s +
        text("") + bytes_of({3});
    return file + bytes_of({3}) + bytes_of<std::uint16_t>({0, 1, 2}) + list({text(texture)}) +
           list({material}) + list(bones) + list(morphs) + list({}) + list(bodies);
  }
};

class Pmx : public Importing {
protected:
  Character doll() { return import("doll.PMX", file.bytes()); }

  static std::string lift(std::uint16_t vertex, float z) {
    return bytes_of({vertex}) + bytes_of<float>({0, 0, z});
  }

  PmxFile file;
};

TEST_F(Pmx, IsReadInItsBindPoseFacingTheFront) {
  for (const bool is_utf16 : {false, true}) {
    file = {.is_utf16 = is_utf16};
    file.add_bone("centre", {0, 8, 1}, -1);
    const Character model = doll();
    EXPECT_EQ(world_points(model), (Points{{0, 0, -2}, {0, 1, -2}, {1, 0, -2}}));
    EXPECT_EQ(model.nodes.at(model.skins.at(0).joints.at(0)).name, "centre");
    EXPECT_EQ(model.materials.at(0).name, "skin");
    const Primitive& primitive = first_primitive(model);
    const auto& at = primitive.positions;
    const glm::uvec3 t = primitive.triangles.at(0);
    EXPECT_EQ(glm::cross(at[t.y] - at[t.x], at[t.z] - at[t.x]), glm::vec3(0, 0, 1));
    EXPECT_EQ(primitive.normals.at(0), glm::vec3(0, 0, 1));
  }
  EXPECT_EQ(warnings, std::vector<std::string>());
}

TEST_F(Pmx, NoCullingIsDoubleSidedAndAMapsAlphaIsOpacityWhereFacesUseIt) {
  EXPECT_FALSE(doll().materials.at(0).double_sided);
  file.material_flags = 1;
  EXPECT_TRUE(doll().materials.at(0).double_sided);
  file.texture = "map.png";
  write("map.png", png_of({9, 9, 9, 255, 9, 9, 9, 0}));
  EXPECT_EQ(doll().materials.at(0).alpha_mode, AlphaMode::opaque);
  write("map.png", png_of({9, 9, 9, 0, 9, 9, 9, 255}));
  EXPECT_EQ(doll().materials.at(0).alpha_mode, AlphaMode::blend);
  EXPECT_EQ(warnings, std::vector<std::string>());
}

TEST_F(Pmx, VertexAndGroupMorphsAreTargetsAndOthersAreNamed) {
  file.add_morph("both", 0, {'\1' + bytes_of({0.5F}), '\3' + bytes_of({2.0F})});
  file.add_morph("smile", 1, {lift(2, 1)});
  file.add_morph("blush", 8, {std::string(114, '\0')});
  file.add_morph("blink", 1, {lift(1, 1), lift(2, 1)});
  const Character model = doll();
  EXPECT_EQ(model.targets, (std::vector<std::string>{"both", "smile", "blink"}));
  EXPECT_EQ(world_points(model, {{{"smile", 1}}}), (Points{{0, 0, -2}, {0, 1, -2}, {1, 0, -3}}));
  EXPECT_EQ(world_points(model, {{{"both", 1}}}), (Points{{0, 0, -2}, {0, 1, -4}, {1, 0, -4.5}}));
  EXPECT_TRUE(was_warned("left out: 'blush'"));
}

TEST_F(Pmx, ABoneInheritsAShareOfAnothersRotation) {
  const std::string chain = '\0' + bytes_of({1, 0, 1}) + "\0\1"s + std::string(24, '\0');
  file.add_bone("hips", {5, 5, 5}, -1, 0x20, chain);
  file.add_bone("leg", {7, 0, 0}, 0);
  file.add_bone("legD", {1, 0, 0}, 0, 0x100, '\1' + bytes_of({0.5F}));
  const Points turned = world_points(doll(), {.joints = {{"leg", {0, 0, 180}}}});
  EXPECT_LT(distance_between(turned, {{1, -1, -2}, {0, -1, -2}, {1, 0, -2}}), 1e-5);
}

TEST_F(Pmx, ABoneThatPhysicsSwingsIsASpring) {
  for (const char mode : {'\0', '\1'}) {
    file.add_bone("hair", {}, -1);
    file.bodies.push_back(file.named("") + mode + std::string(60, '\0') + mode);
  }
  const Character model = doll();
  EXPECT_FALSE(model.nodes.at(model.skins.at(0).joints.at(0)).spring);
  EXPECT_TRUE(model.nodes.at(model.skins.at(0).joints.at(1)).spring);
}

TEST_F(Pmx, RefusesDamageAndEveryTruncation) {
  file.add_bone("centre", {}, -1);
  file.add_morph("smile", 1, {lift(2, 1)});
  const std::string whole = file.bytes();
  for (std::size_t size = 0; size < whole.size(); ++size)
    EXPECT_TRUE(is_refused("a.pmx", whole.substr(0, size), {})) << size;
  const std::string counted = bytes_of({3}) + bytes_of({0.0F});
  EXPECT_TRUE(is_refused("a.pmx", replaced(whole, counted, bytes_of({2'000'000'000, 0})),
                         {"2000000000 items"}));
  EXPECT_TRUE(is_refused("a.pmx", replaced(whole, lift(2, 1), lift(3, 1)), {"vertex 3 of 3"}));
  file.add_bone("loop", {}, 1);
  EXPECT_TRUE(is_refused("a.pmx", file.bytes(), {"own ancestor"}));
}

} // namespace
} // namespace gloam::test
