#include "maps.hpp"

#include <algorithm>

namespace gloam::ogre {
namespace {

constexpr int map_size = 1024;
constexpr float padding = 3.5F;       // Texels painted beyond each chart, for filtering.
constexpr double height_range = 0.01; // Metres from black to white in the height map.

/// The triangle that a texel is nearest to.
struct TexelCoverage {
  float distance = padding; ///< In texels; negative inside.
  std::uint32_t mesh = 0;
  std::uint32_t triangle = 0;
  glm::vec3 weights{0}; ///< Barycentric.
};

struct Texel {
  TexelValues values{Color(0.4)};
  Point place{0};
  bool is_painted = false;
};

float cross(const glm::vec2& a, const glm::vec2& b) {
  return a.x * b.y - a.y * b.x;
}

void rasterise_triangle(const std::array<glm::vec2, 3>& corners, TexelCoverage coverage,
                        std::vector<TexelCoverage>& covers) {
  const auto& [a, b, c] = corners;
  const float area = cross(b - a, c - a);
  const glm::vec3 heights =
      std::abs(area) / glm::vec3(glm::distance(b, c), glm::distance(c, a), glm::distance(a, b));
  const glm::ivec2 low = glm::max(glm::min(a, glm::min(b, c)) - padding, 0.0F);
  const glm::ivec2 high = glm::min(glm::max(a, glm::max(b, c)) + padding, map_size - 1.0F);
  for (int y = low.y; y <= high.y; ++y)
    for (int x = low.x; x <= high.x; ++x) {
      TexelCoverage& best = covers[y * map_size + x];
      if (best.distance < 0)
        continue;
      const glm::vec2 p(x + 0.5F, y + 0.5F);
      coverage.weights =
          glm::vec3(cross(b - p, c - p), cross(c - p, a - p), cross(a - p, b - p)) / area;
      const glm::vec3 inside = coverage.weights * heights;
      coverage.distance = -std::min({inside.x, inside.y, inside.z});
      if (coverage.distance < best.distance)
        best = coverage;
    }
}

std::vector<TexelCoverage> rasterise_atlas(const Character& smooth) {
  std::vector<TexelCoverage> covers(map_size * map_size);
  for (std::uint32_t mesh = 0; mesh < smooth.meshes.size(); ++mesh) {
    const Primitive& primitive = smooth.meshes[mesh].primitives[0];
    const auto texel_of = [&](std::uint32_t vertex) {
      return primitive.uv_sets[0][vertex] * float{map_size};
    };
    for (std::uint32_t index = 0; const glm::uvec3& triangle : primitive.triangles)
      rasterise_triangle({texel_of(triangle.x), texel_of(triangle.y), texel_of(triangle.z)},
                         {.mesh = mesh, .triangle = index++}, covers);
  }
  return covers;
}

SurfacePoint surface_point_of(const Primitive& primitive, const TexelCoverage& coverage) {
  const auto blend = [&](const auto& values) {
    const glm::uvec3& triangle = primitive.triangles[coverage.triangle];
    return coverage.weights.x * values[triangle.x] + coverage.weights.y * values[triangle.y] +
           coverage.weights.z * values[triangle.z];
  };
  const glm::vec4 masks = glm::clamp(blend(primitive.colors), 0.0F, 1.0F);
  return {
      blend(primitive.positions), blend(primitive.normals), {masks.x, masks.y, masks.z, masks.w}};
}

std::vector<Texel> paint_atlas(const Character& smooth, const std::vector<Painter>& painters) {
  std::vector<Texel> texels(map_size * map_size);
  for (auto texel = texels.begin(); const TexelCoverage& coverage : rasterise_atlas(smooth)) {
    if (coverage.distance < padding) {
      const SurfacePoint surface =
          surface_point_of(smooth.meshes[coverage.mesh].primitives[0], coverage);
      *texel = {painters[coverage.mesh](surface), surface.place, true};
    }
    ++texel;
  }
  return texels;
}

/// The slope of the height from one texel to another.
double slope(const Texel& from, const Texel& to) {
  return from.is_painted && to.is_painted ? (to.values.height - from.values.height) /
                                                (glm::distance(from.place, to.place) + 1e-4)
                                          : 0;
}

glm::dvec4 bump_normal(const std::vector<Texel>& texels, int x, int y) {
  const auto at = [&](int column, int row) -> const Texel& {
    return texels[std::clamp(row, 0, map_size - 1) * map_size +
                  std::clamp(column, 0, map_size - 1)];
  };
  const Point normal(-slope(at(x - 1, y), at(x + 1, y)), -slope(at(x, y + 1), at(x, y - 1)), 1);
  return {0.5 + 0.5 * glm::normalize(normal), 1};
}

/// Adds an image of every `step`th texel.
Texture add_image(Character& ogre, const std::string& name, int step,
                  const std::function<glm::dvec4(int, int)>& color_at) {
  Pixels pixels{map_size / step, map_size / step};
  for (int y = step / 2; y < map_size; y += step)
    for (int x = step / 2; x < map_size; x += step) {
      const glm::u8vec4 bytes(glm::clamp(color_at(x, y), 0.0, 1.0) * 255.0 + 0.5);
      pixels.rgba.insert(pixels.rgba.end(), {bytes.r, bytes.g, bytes.b, bytes.a});
    }
  ogre.images.push_back(encode_png(pixels));
  ogre.images.back().name = name;
  return {.image = ogre.images.size() - 1};
}

glm::dvec4 base_color(const TexelValues& values) {
  return {values.color, 1};
}
glm::dvec4 height(const TexelValues& values) {
  return {Color(0.5 + values.height / height_range), 1};
}
glm::dvec4 specular(const TexelValues& values) {
  return {values.gloss, 0.3 + values.gloss, 0, 1};
}
glm::dvec4 translucency(const TexelValues& values) {
  return {Color(values.thin), 1};
}
glm::dvec4 blood(const TexelValues& values) {
  return {glm::mix(values.color, Color(0.75, 0.3, 0.16), 0.6), 1};
}
/// Blood shows most toward the silhouette, where the eye looks along under the skin.
glm::dvec4 blood_transmission(const TexelValues& values) {
  return values.blood * glm::dvec4(0.1, 0.5, 0, 0.4);
}

} // namespace

void add_maps(const Character& smooth, const std::vector<Painter>& painters, Character& ogre) {
  const std::vector<Texel> texels = paint_atlas(smooth, painters);
  const auto add_map = [&](const std::string& name, int step,
                           glm::dvec4 (*color_of)(const TexelValues&)) {
    const auto color_at = [&](int x, int y) { return color_of(texels[y * map_size + x].values); };
    return std::pair(name, add_image(ogre, name, step, color_at));
  };
  const Texture colors = add_map("base_color", 1, base_color).second;
  const Texture normals =
      add_image(ogre, "normal", 1, [&](int x, int y) { return bump_normal(texels, x, y); });
  const std::map<std::string, Texture> skin_maps{
      add_map("height", 2, height), add_map("specular", 4, specular), add_map("blood", 4, blood),
      add_map("blood_transmission", 4, blood_transmission),
      add_map("translucency", 4, translucency)};
  for (Material& material : ogre.materials) {
    material.base_color_map = colors;
    material.normal_map = normals;
    if (material.skin == true)
      material.named_maps = skin_maps;
  }
}

} // namespace gloam::ogre
