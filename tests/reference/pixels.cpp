#include "reference/pixels.hpp"

#include "reference/embree_scene.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

namespace gloam::textbook {
namespace {

struct PosedSurface {
  const Primitive* primitive = nullptr;
  const Material* material = nullptr; ///< Null, if it is opaque.
  std::optional<Pixels> alpha_map;
  PosedVertices posed;
  std::uint32_t first_vertex = 0;
};

template <typename T>
glm::vec3 interpolate(const std::vector<T>& values, glm::uvec3 corners, glm::vec3 weights) {
  return glm::vec3(values[corners.x]) * weights.x + glm::vec3(values[corners.y]) * weights.y +
         glm::vec3(values[corners.z]) * weights.z;
}

class PixelScene {
public:
  PixelScene(const Character& character, const Pose& pose) {
    std::uint32_t vertices = 0;
    for (const Surface& surface : surfaces_of(character)) {
      const Primitive& primitive = primitive_of(character, surface);
      PosedSurface own{&primitive, nullptr, {}, pose_vertices(character, pose, surface), vertices};
      vertices += primitive.positions.size();
      if (primitive.material &&
          character.materials[*primitive.material].alpha_mode != AlphaMode::opaque)
        own.material = &character.materials[*primitive.material];
      if (own.material != nullptr && own.material->base_color_map)
        own.alpha_map = decode_image(character.images[own.material->base_color_map->image]);
      (own.material != nullptr ? clear_ : opaque_)
          .attach(surfaces_.size(), own.posed.positions, primitive.triangles);
      surfaces_.push_back(std::move(own));
    }
    opaque_.commit();
    clear_.commit();
    size_ = std::max(opaque_.diagonal(), clear_.diagonal());
  }

  [[nodiscard]] float size() const { return size_; }

  [[nodiscard]] std::optional<Pixel> trace_pixel(glm::vec3 origin, glm::vec3 direction, int rays,
                                                 std::span<const std::uint64_t> seeds) const {
    std::optional<Hit> hit = opaque_.nearest_hit(origin, direction);
    std::optional<Hit> layer = clear_.nearest_hit(origin, direction);
    while (layer && alpha_at(*layer) < 0.5F)
      layer = clear_.nearest_hit(origin, direction, layer->distance + 1e-6F * size_);
    if (layer && (!hit || layer->distance < hit->distance))
      hit = layer;
    if (!hit)
      return std::nullopt;
    const PosedSurface& surface = surfaces_[hit->geometry];
    const glm::uvec3 corners = surface.primitive->triangles[hit->triangle];
    const glm::vec3 normal =
        glm::normalize(interpolate(surface.posed.normals, corners, hit->barycentric));
    const glm::vec3 face = glm::dot(hit->normal, normal) < 0.0F ? -hit->normal : hit->normal;
    if (glm::dot(face, direction) > 0.0F)
      return std::nullopt;
    const glm::vec3 start =
        interpolate(surface.posed.positions, corners, hit->barycentric) + 3e-6F * size_ * face;
    return Pixel{0,
                 corners + surface.first_vertex,
                 hit->barycentric,
                 {occlusion(start, normal, face, rays, seeds[0]),
                  occlusion(start, normal, face, rays, seeds[1])}};
  }

private:
  [[nodiscard]] float alpha_at(const Hit& hit) const {
    const PosedSurface& surface = surfaces_[hit.geometry];
    float alpha = surface.material->base_color.a;
    if (const std::optional<Pixels>& map = surface.alpha_map) {
      glm::vec2 uv(0.0F);
      for (int corner = 0; corner < 3; ++corner)
        uv += hit.barycentric[corner] *
              surface.primitive->uv_sets[0][surface.primitive->triangles[hit.triangle][corner]];
      const glm::ivec2 texel = glm::fract(uv) * glm::vec2(map->width, map->height) * 0.99999F;
      alpha *= map->rgba[4 * (texel.y * map->width + texel.x) + 3] / 255.0F;
    }
    if (surface.material->alpha_mode == AlphaMode::mask)
      return alpha >= surface.material->alpha_cutoff ? 1.0F : 0.0F;
    return alpha;
  }

  [[nodiscard]] float transmittance(glm::vec3 origin, glm::vec3 direction) const {
    if (opaque_.is_blocked(origin, direction))
      return 0.0F;
    float light = 1.0F;
    for (auto hit = clear_.nearest_hit(origin, direction); hit && light > 0.0F;
         hit = clear_.nearest_hit(origin, direction, hit->distance + 1e-6F * size_))
      light *= 1.0F - alpha_at(*hit);
    return light;
  }

  [[nodiscard]] float occlusion(glm::vec3 origin, glm::vec3 normal, glm::vec3 face, int rays,
                                std::uint64_t seed) const {
    CosineSampler sampler(normal, static_cast<std::uint32_t>(std::lround(std::sqrt(rays))), seed);
    float light = 0.0F;
    int counted = 0;
    for (int ray = 0; ray < rays; ++ray) {
      if (const glm::vec3 direction = sampler.next(); glm::dot(direction, face) > 0.0F) {
        light += transmittance(origin, direction);
        ++counted;
      }
    }
    return light / static_cast<float>(std::max(counted, 1));
  }

  std::vector<PosedSurface> surfaces_;
  EmbreeScene opaque_;
  EmbreeScene clear_;
  float size_ = 0.0F;
};

std::vector<Pixel> trace_view(const PixelScene& scene, const View& view, int rays) {
  const glm::vec3 back = glm::normalize(view.toward_eye);
  const glm::vec3 right = glm::normalize(
      glm::cross(std::abs(back.y) < 0.99F ? glm::vec3(0, 1, 0) : glm::vec3(0, 0, -1), back));
  const glm::vec3 up = glm::cross(back, right);
  std::vector<std::optional<Pixel>> image(view.pixels * view.pixels);
  std::vector<std::uint64_t> seeds(2 * image.size());
  std::ranges::generate(seeds, std::mt19937_64());
  tbb::parallel_for(std::size_t{0}, image.size(), [&](std::size_t index) {
    const glm::vec2 cell(index % view.pixels, index / view.pixels);
    const glm::vec2 at = ((cell + 0.5F) / static_cast<float>(view.pixels) - 0.5F) * view.width;
    image[index] = scene.trace_pixel(view.centre + at.x * right - at.y * up + scene.size() * back,
                                     -back, rays, std::span(seeds).subspan(2 * index, 2));
  });
  std::vector<Pixel> pixels;
  for (std::uint32_t index = 0; index < image.size(); ++index)
    if (image[index])
      pixels.emplace_back(*image[index]).index = index;
  return pixels;
}

} // namespace

std::vector<View> views_from_all_sides(glm::vec3 centre, float width, int count, int pixels) {
  std::vector<View> views;
  for (int index = 0; index < count; ++index) {
    const double height = 1.0 - (2.0 * index + 1.0) / count;
    const double radius = std::sqrt(1.0 - height * height);
    const double angle = 2 * std::numbers::pi * std::numbers::phi * index;
    views.push_back(
        {centre, width, {radius * std::sin(angle), height, radius * std::cos(angle)}, pixels});
  }
  return views;
}

std::vector<std::vector<Pixel>> trace_pixels(const Character& character, const Pose& pose,
                                             std::span<const View> views, int rays) {
  const PixelScene scene(character, pose);
  std::vector<std::vector<Pixel>> images;
  for (const View& view : views)
    images.push_back(trace_view(scene, view, rays));
  return images;
}

void PixelError::add(std::span<const Pixel> pixels, std::span<const float> values) {
  for (const Pixel& pixel : pixels) {
    const glm::vec2 errors = pixel.drawn(values) - pixel.truth;
    sum_ += errors.x * errors.y;
  }
  count_ += pixels.size();
}

PixelError& PixelError::operator+=(const PixelError& other) {
  sum_ += other.sum_;
  count_ += other.count_;
  return *this;
}

double PixelError::rms() const {
  return std::sqrt(std::max(sum_, 0.0) / std::max<std::size_t>(count_, 1));
}

} // namespace gloam::textbook
