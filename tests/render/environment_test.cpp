#include "picture.hpp"

#include <internal/panorama.hpp>
#include <render/convolve.hpp>

#include <ImfRgbaFile.h>
#include <stb_image_write.h>

#include <numbers>

namespace gloam::test {
namespace {

/// The largest difference between a cube's red and `expected` of each texel's direction.
float worst_error(const CubeMap& cube, const std::function<float(glm::vec3)>& expected) {
  float worst = 0.0F;
  for (int index = 0; index < std::ssize(cube.texels); ++index) {
    const glm::ivec2 texel(index % cube.size, index / cube.size % cube.size);
    const glm::vec3 direction = cube_direction(
        index / (cube.size * cube.size), (glm::vec2(texel) + 0.5F) / static_cast<float>(cube.size));
    const float error = std::abs(cube.texels[index].r - expected(direction));
    worst = error <= worst ? worst : error; // Keeps a NaN.
  }
  return worst;
}

TEST(Environment, ConstantPanoramaConvolvesToItself) {
  const Environment environment = make_environment({3, 2, std::vector(6, glm::vec3(0.7F))});
  const auto constant = [](glm::vec3) { return 0.7F; };
  EXPECT_LT(worst_error(environment.maps->diffuse, constant), 1e-4F);
  EXPECT_LT(worst_error(environment.maps->highlight, constant), 1e-4F);
  for (const CubeMap& level : environment.maps->specular)
    EXPECT_LT(worst_error(level, constant), 1e-4F);
}

TEST(Environment, HalfASkyLightsByTheCosineAndTurnsWithTheLook) {
  const Environment environment =
      make_environment(panorama_of(64, [](glm::vec3 to) { return glm::vec3(to.x > 0.0F); }));
  EXPECT_LT(worst_error(environment.maps->diffuse, [](glm::vec3 n) { return 0.5F + 0.5F * n.x; }),
            0.005F);
  EXPECT_GT(environment.maps->main_light.x, 0.98F);

  const Character character = character_of({ball()}, {.roughness = 1.0F});
  Renderer renderer = lit_evenly(character);
  renderer.set_environment(environment);
  const Picture picture = draw(renderer);
  for (const float x : {-0.725F, 0.025F, 0.525F})
    EXPECT_NEAR(picture.light(x, 0.3F).r, 0.5F + 0.5F * x, 0.02F);
  EXPECT_NEAR(picture.light(-1.2F, 1.2F).r + picture.light(1.2F, 1.2F).r, 1.0F, 0.05F);

  Look turned = plain;
  turned.light_turn = 90.0F; // Takes +X to -Z, behind the ball.
  const Picture from_behind = draw(renderer, turned);
  EXPECT_LT(from_behind.light(0.0F).r, 0.01F);
  EXPECT_GT(from_behind.light(1.2F, 1.2F).r, 0.99F);
}

TEST(Environment, OnePixelOfSunGivesItsExactLobesAndNoSpeckles) {
  Panorama panorama{1024, 512, std::vector(std::size_t{1024} * 512, glm::vec3(0.0F))};
  const glm::vec3 sun = panorama_direction({301.5F / 1024, 150.5F / 512});
  const double solid_angle = band_solid_angle(150.0 / 512, 151.0 / 512) / 1024;
  panorama.pixels[150 * 1024 + 301] = glm::vec3(static_cast<float>(std::numbers::pi / solid_angle));
  panorama.pixels[0] = glm::vec3(std::numeric_limits<float>::quiet_NaN());
  const Environment environment = make_environment(panorama);
  EXPECT_LT(worst_error(environment.maps->diffuse,
                        [&](glm::vec3 n) { return std::max(glm::dot(n, sun), 0.0F); }),
            0.012F);

  // Roughness 0.5, against the lobe normalised by a plain integral over the cosine.
  const auto lobe = [](float cosine) {
    return std::max(cosine, 0.0F) /
           std::pow(0.5F * (1.0F + cosine) * (0.0625F - 1.0F) + 1.0F, 2.0F);
  };
  float total = 0.0F;
  for (int step = 0; step < 1000; ++step)
    total += 2.0F * lobe((static_cast<float>(step) + 0.5F) / 1000.0F) / 1000.0F;
  EXPECT_LT(worst_error(environment.maps->specular[2],
                        [&](glm::vec3 r) { return lobe(glm::dot(r, sun)) / total; }),
            0.03F * lobe(1.0F) / total);
}

TEST(Environment, ReadsBothFormatsAndNamesABadFile) {
  const ScratchFolder folder;
  const std::vector<glm::vec3> pixels{{4, 2, 1}, {0, 0, 0}, {0.5, 0.5, 0.5}, {64, 32, 16}};
  stbi_write_hdr((folder / "a.hdr").c_str(), 2, 2, 3, &pixels[0].x);
  {
    std::vector<Imf::Rgba> halves;
    halves.reserve(pixels.size());
    for (const glm::vec3& pixel : pixels)
      halves.emplace_back(pixel.r, pixel.g, pixel.b);
    Imf::RgbaOutputFile file((folder / "a.exr").c_str(), 2, 2);
    file.setFrameBuffer(halves.data(), 1, 2);
    file.writePixels(2);
  }
  for (const char* name : {"a.hdr", "a.exr"}) {
    EXPECT_EQ(read_panorama(folder / name).pixels, pixels);
    const std::string bytes = read_bytes(folder / name);
    write_bytes(folder / "cut", bytes.substr(0, bytes.size() - 5));
    EXPECT_MENTIONS(error_of([&] { (void)read_panorama(folder / "cut"); }),
                    "cut: cannot read the panorama")
        << name;
  }
  EXPECT_MENTIONS(error_of([&] { (void)read_panorama(folder / "absent.hdr"); }), "absent.hdr");
}

} // namespace
} // namespace gloam::test
