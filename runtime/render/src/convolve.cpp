// Prefilters a panorama by integrating all of it, not by sampling it. A quadtree keeps that cheap,
// as in Barnes and Hut's "A hierarchical O(N log N) force-calculation algorithm": where the lobe is
// nearly constant over a patch, the patch acts as one directional light at its luminance centroid.

#include <render/convolve.hpp>

#include <internal/panorama.hpp>

#include <gloam/error.hpp>

#include <glm/geometric.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numbers>

namespace gloam {
namespace {

constexpr int finest_level = 7; // 256 x 128 patches.
constexpr int coarsest_level = 2;

struct Patch {
  glm::vec3 flux{0.0F}; ///< Radiance x solid angle.
  float solid_angle = 0.0F;
  glm::vec3 moment{0.0F};    ///< The sum of direction x brightness x solid angle.
  glm::vec3 direction{0.0F}; ///< Of `moment`.
};

/// Level n has 2^n rows of 2^(n+1) patches.
using Quadtree = std::array<std::vector<Patch>, finest_level + 1>;

float luminance_of(const glm::vec3& color) {
  return glm::dot(color, glm::vec3(0.2126F, 0.7152F, 0.0722F));
}

Quadtree build_quadtree(const Panorama& leaves) {
  Quadtree tree;
  for (int level = 0; level <= finest_level; ++level)
    tree[level].resize(std::size_t{2} << 2 * level);
  const glm::vec2 size(leaves.width, leaves.height);
  for (int y = 0; y < leaves.height; ++y) {
    const auto solid_angle =
        static_cast<float>(band_solid_angle(y / size.y, (y + 1) / size.y) / size.x);
    for (int x = 0; x < leaves.width; ++x) {
      const glm::vec3& radiance = leaves.pixels[y * leaves.width + x];
      const glm::vec3 moment = panorama_direction((glm::vec2(x, y) + 0.5F) / size) *
                               (luminance_of(radiance) + 1e-9F) * solid_angle;
      for (int level = 0; level <= finest_level; ++level) {
        Patch& patch = tree[level][(y >> (finest_level - level)) * (2 << level) +
                                   (x >> (finest_level - level))];
        patch.flux += radiance * solid_angle;
        patch.solid_angle += solid_angle;
        patch.moment += moment;
      }
    }
  }
  for (auto& level : tree)
    for (Patch& patch : level)
      patch.direction = glm::normalize(glm::dvec3(patch.moment));
  return tree;
}

/// The mean radiance about `axis`, weighted by a GGX lobe seen head on, times the cosine.
/// At roughness 1 the distribution is constant, which leaves the cosine alone: diffuse light.
class LobeSum {
public:
  LobeSum(const Quadtree& tree, const glm::vec3& axis, float roughness)
      : tree_(tree), axis_(axis), alpha_squared_(roughness * roughness * roughness * roughness) {
    for (int y = 0; y < 1 << coarsest_level; ++y)
      for (int x = 0; x < 2 << coarsest_level; ++x)
        add(coarsest_level, x, y);
  }

  [[nodiscard]] glm::vec3 mean() const { return flux_ / solid_angle_; }

private:
  void add(int level, int x, int y) {
    const Patch& patch = tree_[level][y * (2 << level) + x];
    const float cosine = glm::dot(patch.direction, axis_);
    const float width = std::numbers::pi_v<float> / static_cast<float>(1 << level);
    if (cosine < -1.5F * width)
      return;
    // The squared angle over which the lobe varies: its width, or the distance to its axis.
    const float scale = std::min(4.0F * alpha_squared_ + 2.0F * (1.0F - cosine), 0.5F);
    if (level < finest_level && width * width > 0.1F * scale) {
      for (int child = 0; child < 4; ++child)
        add(level + 1, 2 * x + child % 2, 2 * y + child / 2);
      return;
    }
    const float root = 0.5F * (1.0F + cosine) * (alpha_squared_ - 1.0F) + 1.0F;
    const float weight = std::max(cosine, 0.0F) / (root * root);
    flux_ += weight * patch.flux;
    solid_angle_ += weight * patch.solid_angle;
  }

  const Quadtree& tree_;
  glm::vec3 axis_;
  float alpha_squared_;
  glm::vec3 flux_{0.0F};
  float solid_angle_ = 0.0F;
};

template <typename Function>
CubeMap make_cube(int size, Function radiance) {
  CubeMap cube{size};
  for (int face = 0; face < 6; ++face)
    for (int y = 0; y < size; ++y)
      for (int x = 0; x < size; ++x)
        cube.texels.push_back(
            radiance(cube_direction(face, (glm::vec2(x, y) + 0.5F) / static_cast<float>(size))));
  return cube;
}

CubeMap convolve(const Quadtree& tree, int size, float roughness) {
  return make_cube(size, [&](glm::vec3 axis) { return LobeSum(tree, axis, roughness).mean(); });
}

glm::vec3 bilinear_radiance(const Panorama& panorama, glm::vec3 direction) {
  constexpr float pi = std::numbers::pi_v<float>;
  const float x =
      (1.5F + std::atan2(direction.x, -direction.z) / (2.0F * pi)) * panorama.width - 0.5F;
  const float y = std::max(std::acos(direction.y) / pi * panorama.height - 0.5F, 0.0F);
  const auto at = [&](int right, int down) {
    const int row = std::min(static_cast<int>(y) + down, panorama.height - 1);
    return panorama.pixels[row * panorama.width + (static_cast<int>(x) + right) % panorama.width];
  };
  return glm::mix(glm::mix(at(0, 0), at(1, 0), glm::fract(x)),
                  glm::mix(at(0, 1), at(1, 1), glm::fract(x)), glm::fract(y));
}

/// By the addition theorem, light from s adds (1 + 3 s.d + 5 (3 (s.d)^2 - 1) / 2) / 4 pi toward d.
/// The constant part goes on the diagonal, since d.d = 1.
std::array<glm::mat4, 3> project_to_harmonics(const std::vector<Patch>& patches) {
  std::array<glm::mat4, 3> harmonics{};
  for (const Patch& patch : patches) {
    const glm::vec3& s = patch.direction;
    glm::mat4 form(7.5F * glm::outerProduct(s, s) - glm::mat3(1.5F));
    form[3] = glm::vec4(1.5F * s, 0.0F);
    for (int axis = 0; axis < 3; ++axis)
      form[axis].w = form[3][axis];
    for (int color = 0; color < 3; ++color)
      harmonics[color] += form * (patch.flux[color] / (4.0F * std::numbers::pi_v<float>));
  }
  return harmonics;
}

Panorama bright_parts(Panorama panorama) {
  const float mean = luminance_of(resampled(panorama, 1, 1).pixels[0]);
  for (glm::vec3& pixel : panorama.pixels)
    pixel *= glm::smoothstep(0.5F * mean, mean + 1e-20F, luminance_of(pixel));
  return panorama;
}

} // namespace

Environment::Maps convolve_panorama(Panorama panorama) {
  panorama = sanitised(std::move(panorama));
  if (panorama.width > 4096 || panorama.height > 2048)
    panorama = resampled(panorama, 4096, 2048);
  const Panorama leaves = resampled(panorama, 2 << finest_level, 1 << finest_level);
  const Quadtree tree = build_quadtree(leaves);

  Environment::Maps maps;
  const Panorama mirrored = resampled(panorama, 512, 256);
  maps.specular.push_back(
      make_cube(128, [&](glm::vec3 axis) { return bilinear_radiance(mirrored, axis); }));
  for (int level = 1; level <= 4; ++level)
    maps.specular.push_back(convolve(tree, 128 >> level, 0.25F * static_cast<float>(level)));
  maps.diffuse = convolve(tree, 32, 1.0F);
  maps.harmonics = project_to_harmonics(tree[finest_level - 1]);
  maps.luminance = harmonics_of(leaves);
  maps.highlight = convolve(build_quadtree(bright_parts(leaves)), 16, 0.6F);

  // The main light is the direction of greatest irradiance. Unlike the mean direction, it is not
  // cancelled by an opposite light.
  const auto& texels = maps.diffuse.texels;
  const auto brightest = std::ranges::max_element(texels, {}, luminance_of) - texels.begin();
  maps.main_light = make_cube(maps.diffuse.size, std::identity{}).texels[brightest];
  maps.background = std::move(panorama);
  return maps;
}

Environment make_environment(Panorama panorama) {
  return {std::make_shared<Environment::Maps>(convolve_panorama(std::move(panorama)))};
}

} // namespace gloam
