// values --env and verify --env.
#include "command.hpp"

#include <nlohmann/json.hpp>

namespace gloam::test {
namespace {

class LightCommand : public CommandTest {
protected:
  /// A Radiance file of two pixels: the left is at -X, and the right at +X. Each is 2^exponent, or
  /// black for -129.
  void write_sky(const std::string& name, int left, int right) const {
    std::string file = "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 2\n";
    for (const int exponent : {left, right})
      file += std::string(3, '\x80') + static_cast<char>(exponent + 129);
    write_bytes(folder / name, file);
  }

  /// The first vertex's blue.
  [[nodiscard]] double probe_blue(const std::string& words) const {
    const std::string rows = succeed("values " + words);
    EXPECT_TRUE(rows.starts_with("node,primitive,vertex,x,y,z,occlusion,red,green,blue\n"));
    return std::stod(rows.substr(rows.rfind(',', rows.find('\n', rows.find('\n') + 1)) + 1));
  }
};

TEST_F(LightCommand, ABestBakeIsNearerToThePathTracerThanItsOcclusion) {
  Character scene = probe_under_lid();
  scene.clips.clear();
  scene.nodes[0].scale = glm::dvec3(10);
  scene.nodes[1].translation.x = 1;
  save(scene, "beside.glb");
  succeed("bake beside.glb --best --only-target lift -o best.glb");
  EXPECT_TRUE(mentions(succeed("info best.glb"), "bounced light"));
  write_sky("left.hdr", 0, -129);
  write_sky("right.hdr", -129, 0);
  EXPECT_GT(probe_blue("best.glb --env left.hdr"), probe_blue("best.glb --env right.hdr") + 0.15);
  const std::string verify = "verify best.glb --env right.hdr --weights lift=0 --rays 16 --orbit "
                             "0,10 --look-at 0,0,0 --width 3";
  const auto report = nlohmann::json::parse(succeed(verify + " --json --picture lit.png"));
  EXPECT_LT(report["lit"]["stored"], 0.6 * report["lit"]["occlusion"].get<double>());
  EXPECT_LT(report["lit"]["stored"], report["lit"]["none"]);
  const std::string png = bytes("lit.png");
  const auto raw = std::as_bytes(std::span(png));
  const Pixels picture = decode_image({.bytes = {raw.begin(), raw.end()}}).value();
  EXPECT_EQ(picture.width, 4 * picture.height);
  EXPECT_EQ(gloam(verify + " --tolerance 0.001").status, 1);

  // Only the light's shape counts.
  write_sky("dim.hdr", -50, -129);
  write_sky("huge.hdr", 126, -129);
  for (const std::string sky : {"dim.hdr", "huge.hdr"})
    EXPECT_NEAR(probe_blue("best.glb --env " + sky), probe_blue("best.glb --env left.hdr"), 1e-4);
}

TEST_F(LightCommand, APlainBakeGivesItsOcclusionAndBadPanoramasAreRefused) {
  succeed("bake lid.glb");
  write_sky("even.hdr", 0, 0);
  EXPECT_TRUE(mentions(gloam("values lid.baked.glb --env even.hdr").err, "--best"));
  EXPECT_EQ(probe_blue("lid.baked.glb --env even.hdr"), probe_value("lid.baked.glb"));
  write_sky("black.hdr", -129, -129);
  for (const std::string command : {"values", "verify"}) {
    expect_refusal(command + " lid.baked.glb --env black.hdr", "is black");
    expect_refusal(command + " lid.baked.glb --env lid.glb", "neither Radiance");
    expect_refusal(command + " lid.baked.glb --env none.hdr", "none.hdr");
  }
  expect_refusal("verify lid.baked.glb --env even.hdr --visible", "--env");
  expect_refusal("verify lid.baked.glb --env even.hdr --look-at 0,99,0", "no pixel");
}

} // namespace
} // namespace gloam::test
