// What `gloam diff` says of each kind of edit, and what it lets pass.
#include "command.hpp"

#include <gloam/document.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <functional>

namespace gloam::test {
namespace {

/// A square of `side` x `side` cells that faces up.
Primitive level_grid(float half_width, float height, std::uint32_t side) {
  Primitive grid{.uv_sets = {{}}};
  for (std::uint32_t row = 0; row <= side; ++row) {
    for (std::uint32_t column = 0; column <= side; ++column) {
      const glm::vec2 uv = glm::vec2(column, row) / static_cast<float>(side);
      grid.positions.emplace_back((2 * uv.x - 1) * half_width, height, (2 * uv.y - 1) * half_width);
      grid.normals.emplace_back(0, 1, 0);
      grid.uv_sets[0].push_back(uv);
      if (const std::uint32_t corner = row * (side + 1) + column; row < side && column < side)
        grid.triangles.insert(grid.triangles.end(),
                              {{corner, corner + side + 1, corner + 1},
                               {corner + 1, corner + side + 1, corner + side + 2}});
    }
  }
  return grid;
}

Image half_clear_image(bool left) {
  const std::uint8_t first = left ? 0 : 255;
  return encode_png(
      {2, 1, {255, 255, 255, first, 255, 255, 255, static_cast<std::uint8_t>(~first)}});
}

/// A floor under a skinned roof, which has targets, and beside it an awning with a cut-out.
Character shelter() {
  Primitive roof = level_grid(0.5F, 0.4F, 4);
  roof.influences_per_vertex = 1;
  for (const glm::vec3& position : roof.positions)
    roof.influences.push_back({position.x > 0.1F ? 1U : 0U, 1.0F});
  for (const glm::vec3 offset :
       {glm::vec3(0, 0.3F, 0), glm::vec3(0, 0, 0.5F), glm::vec3(0.01F, 0, 0)}) {
    Morph& morph = roof.morphs.emplace_back();
    for (std::uint32_t vertex = 0; vertex < roof.positions.size(); ++vertex) {
      morph.vertices.push_back(vertex);
      morph.positions.push_back(offset);
    }
  }
  Primitive awning = level_grid(0.3F, 0.2F, 1);
  awning.material = 0;
  return {
      .meshes = {{"floor", {level_grid(1.2F, 0, 12)}},
                 {"roof", {roof}, {0, 1, 2}},
                 {"awning", {awning}}},
      .nodes = {{.name = "floor", .mesh = 0},
                {.name = "roof", .mesh = 1, .skin = 0},
                {.name = "awning", .translation = {-0.8, 0, -0.8}, .mesh = 2},
                {.name = "post", .children = {4}},
                {.name = "hinge"}},
      .roots = {0, 1, 2, 3},
      .targets = {"lift", "it's slid", "nudge"},
      .skins = {{"", {3, 4}, {glm::mat4(1), glm::mat4(1)}}},
      .materials = {{.alpha_mode = AlphaMode::mask, .base_color_map = Texture{.nearest = true}}},
      .images = {half_clear_image(true)}};
}

class DiffCauses : public CommandTest, public testing::WithParamInterface<const char*> {
protected:
  using Edit = std::function<void(Character&)>;

  DiffCauses() {
    bake_edited([](Character&) {});
    succeed("diff old.baseline new.glb --update");
  }

  void bake_edited(const Edit& edit, const std::string& flags = "") const {
    Character character = shelter();
    edit(character);
    save(character, "new.glb");
    succeed(fmt::format("bake new.glb -o new.glb {} {}", GetParam(), flags));
  }

  [[nodiscard]] nlohmann::json causes() const {
    const Outcome outcome = gloam("diff old.baseline new.glb --json --junit out.xml -o out.glb");
    nlohmann::json found = nlohmann::json::parse(outcome.out)["files"][0]["causes"];
    EXPECT_EQ(outcome.status, found.empty() ? 0 : 1);
    return found;
  }

  /// Expects one cause and no other, in every report.
  void expect_cause(const std::string& text, const Edit& edit) const {
    bake_edited(edit);
    const nlohmann::json found = causes();
    ASSERT_EQ(found.size(), 1) << found;
    EXPECT_TRUE(mentions(found[0]["text"], text));
    EXPECT_TRUE(mentions(gloam("diff old.baseline new.glb").out,
                         ")\n  " + found[0]["text"].get<std::string>()));
    EXPECT_TRUE(mentions(bytes("out.xml"), R"(failures="1")"));
  }

  /// How many vertices of one surface are red in the model of -o.
  [[nodiscard]] std::ptrdiff_t red_vertices(std::size_t surface) const {
    return std::ranges::count_if(
        read_gltf(folder / "out.glb").character().meshes.at(surface).primitives[0].colors,
        [](const glm::vec4& color) { return color.g < 0.2F; });
  }

  static std::vector<Morph>& morphs(Character& character) {
    return character.meshes[1].primitives[0].morphs;
  }
};

INSTANTIATE_TEST_SUITE_P(DraftAndBest, DiffCauses, testing::Values("", "--best"));

TEST_P(DiffCauses, NamesAnEditedTarget) {
  // This target changes no value by as much as the rays' noise.
  expect_cause("target nudge moves nothing any more",
               [](Character& edited) { morphs(edited)[2] = {}; });
  expect_cause("targets lift and nudge are swapped",
               [](Character& edited) { std::swap(morphs(edited)[0], morphs(edited)[2]); });
  expect_cause("target lift has another shape",
               [](Character& edited) { morphs(edited)[0].positions[7].y += 0.02F; });
  expect_cause("target it's slid moves 0.50 times as far", [](Character& edited) {
    for (glm::vec3& offset : morphs(edited)[1].positions)
      offset *= 0.5F;
  });
  EXPECT_GT(red_vertices(0), 0);
  EXPECT_EQ(succeed("values new.glb " + causes()[0]["pose"].get<std::string>()),
            succeed("values new.glb --weights \"it's slid=1\""));
}

TEST_P(DiffCauses, NamesAnEditedMesh) {
  expect_cause("mesh awning, primitive 0 moved by 0.1",
               [](Character& edited) { edited.nodes[2].translation.y = 0.1; });
  EXPECT_EQ(red_vertices(0), 0);
  EXPECT_EQ(red_vertices(2), 4);
  expect_cause("mesh awning, primitive 0 is missing",
               [](Character& edited) { edited.nodes[2].mesh.reset(); });
  expect_cause("mesh awning, primitive 0 has another alpha mask",
               [](Character& edited) { edited.images[0] = half_clear_image(false); });
  expect_cause("mesh roof, primitive 0 was reshaped",
               [](Character& edited) { edited.meshes[1].primitives[0].positions[3].y += 0.05F; });
  expect_cause("mesh floor, primitive 0 changed topology",
               [](Character& edited) { edited.meshes[0].primitives[0] = level_grid(1.2F, 0, 13); });
  expect_cause("mesh roof, primitive 0 has other skin weights, for 'hinge', 'post'",
               [](Character& edited) { edited.meshes[1].primitives[0].influences[0].joint = 1; });
}

TEST_P(DiffCauses, PassesWhatIsHarmless) {
  bake_edited([](Character&) {}, "--seed 7");
  EXPECT_EQ(causes(), nlohmann::json::array());
  EXPECT_EQ(gloam("diff old.baseline new.glb --tolerance 0").status, 1);
  bake_edited([](Character& edited) {
    edited.roots = {3, 2, 1, 0};
    edited.nodes[1].name = edited.meshes[1].name = "awning";
    edited.nodes[2].name = edited.meshes[2].name = "roof";
    edited.nodes[4].name = "joint";
  });
  EXPECT_EQ(causes(), nlohmann::json::array());
  EXPECT_EQ(red_vertices(2), 0);
  bake_edited([](Character& edited) {
    edited.nodes.push_back(
        {.children = edited.roots, .translation = {5, 0, 1}, .scale = glm::dvec3(100)});
    edited.roots = {5};
  });
  EXPECT_EQ(causes(), nlohmann::json::array());
}

TEST_P(DiffCauses, FailsOnAnotherScene) {
  bake_edited([](Character&) {}, "--distance 0.3 --seed 1");
  const nlohmann::json found = causes();
  ASSERT_FALSE(found.empty());
  EXPECT_EQ(found[0]["kind"], "values");
}

class DiffFits : public CommandTest {
protected:
  DiffFits() {
    save(shelter(), "shelter.glb");
    succeed("bake shelter.glb --best -o good.glb");
  }

  void save_spoiled(const std::function<void(Occlusion&)>& spoil) const {
    Document document = read_gltf(folder / "good.glb");
    Occlusion occlusion = *document.occlusion();
    spoil(occlusion);
    store(occlusion, document);
    document.save(folder / "bad.glb");
  }
};

TEST_F(DiffFits, AWorseFitFailsAndABetterOnePasses) {
  save_spoiled([](Occlusion& occlusion) {
    for (glm::vec4& delta : occlusion.surfaces[0].targets.at(1).deltas)
      delta.w *= 0.5F;
  });
  const Outcome outcome = gloam("diff good.glb bad.glb");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(mentions(outcome.out, "target it's slid: the visible error grew"));
  EXPECT_TRUE(mentions(outcome.out, R"(gloam-view bad.glb --weights 'it'\''s slid=1')"));
  succeed("diff bad.baseline bad.glb --update");
  succeed("diff bad.baseline good.glb");
}

TEST_F(DiffFits, WorseJointCorrectionsFailInAPoseThatCanBePasted) {
  save_spoiled([](Occlusion& occlusion) {
    for (CorrectionNetwork& network : occlusion.corrections.networks)
      for (float& weight : network.output)
        weight *= network.joint_inputs.empty() ? 1.0F : -2.0F;
  });
  const auto causes =
      nlohmann::json::parse(gloam("diff good.glb bad.glb --json").out)["files"][0]["causes"];
  ASSERT_FALSE(causes.empty());
  EXPECT_TRUE(mentions(causes[0]["pose"], "--joint "));
  succeed("values bad.glb " + causes[0]["pose"].get<std::string>());
}

} // namespace
} // namespace gloam::test
