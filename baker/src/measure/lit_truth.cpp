#include <baker/lit_truth.hpp>

#include "measure/rasterise.hpp"
#include "parallel.hpp"
#include "rays/traced_scene.hpp"
#include "samples/scattering.hpp"
#include "scene/limit_surface.hpp"
#include "scene/selection.hpp"

#include <tbb/task_arena.h>

#include <cmath>
#include <numbers>

namespace gloam {
namespace {

constexpr int max_path_vertices = 24;

} // namespace

/// A panorama of constant texels, which is sampled in proportion to their power.
class SampledSky {
public:
  SampledSky(Panorama panorama, glm::vec3 front) : panorama_(std::move(panorama)) {
    for (std::size_t texel = 0; texel < panorama_.pixels.size(); ++texel) {
      const glm::vec2 heights = heights_of(texel);
      solid_angles_.push_back(2 * pi / panorama_.width * (heights.x - heights.y));
      centres_.push_back(direction_in(texel, glm::vec2(0.5F)));
      powers_.push_back(total_ += double{solid_angles_.back()} * grey(panorama_.pixels[texel]));
    }
    // The second term stands in for a front that no light reaches.
    const double exposure = 0.8 / std::max<double>(grey(diffuse_light(front)), 1e-3 * total_);
    for (glm::vec3& pixel : panorama_.pixels)
      pixel = glm::dvec3(pixel) * exposure;
    for (double& power : powers_)
      power /= total_;
    total_ *= exposure;
  }

  /// Irradiance / pi.
  [[nodiscard]] glm::vec3 diffuse_light(glm::vec3 normal) const {
    glm::vec3 sum(0.0F);
    for (std::size_t texel = 0; texel < centres_.size(); ++texel)
      sum += panorama_.pixels[texel] *
             (solid_angles_[texel] * std::max(glm::dot(normal, centres_[texel]), 0.0F));
    return sum / pi;
  }

  [[nodiscard]] glm::vec3 sample(float choice, glm::vec2 square) const {
    const auto texel = std::ranges::upper_bound(powers_, choice) - powers_.begin();
    return direction_in(std::min<std::size_t>(texel, powers_.size() - 1), square);
  }

  /// What an open direction adds to the diffuse light, if one is drawn by sample() and one by the
  /// cosine: the balance heuristic of Veach and Guibas.
  [[nodiscard]] glm::vec3 contribution(glm::vec3 normal, glm::vec3 direction) const {
    const float u = 0.5F + std::atan2(direction.x, -direction.z) / (2 * pi);
    const float v = std::acos(std::clamp(direction.y, -1.0F, 1.0F)) / pi;
    const glm::ivec2 size(panorama_.width, panorama_.height);
    const glm::ivec2 texel = glm::clamp(glm::ivec2(u * size.x, v * size.y), {0, 0}, size - 1);
    const glm::vec3 radiance = panorama_.pixels[texel.y * size.x + texel.x];
    const float cosine = glm::dot(normal, direction) / pi;
    return cosine > 0.0F ? radiance * (cosine / (cosine + grey(radiance) / float(total_)))
                         : glm::vec3(0.0F);
  }

private:
  static constexpr float pi = std::numbers::pi_v<float>;

  static float grey(glm::vec3 color) { return glm::dot(color, {0.2126F, 0.7152F, 0.0722F}); }

  /// The y of a texel's top and bottom.
  [[nodiscard]] glm::vec2 heights_of(std::size_t texel) const {
    const std::size_t row = texel / panorama_.width;
    return glm::cos(glm::vec2(row, row + 1) * (pi / panorama_.height));
  }

  [[nodiscard]] glm::vec3 direction_in(std::size_t texel, glm::vec2 square) const {
    const glm::vec2 heights = heights_of(texel);
    const float y = glm::mix(heights.x, heights.y, square.y);
    const float angle = 2 * pi * ((texel % panorama_.width + square.x) / panorama_.width - 0.5F);
    const float radius = std::sqrt(std::max(1.0F - y * y, 0.0F));
    return {radius * std::sin(angle), y, -radius * std::cos(angle)};
  }

  Panorama panorama_;
  std::vector<float> solid_angles_;
  std::vector<glm::vec3> centres_;
  std::vector<double> powers_; ///< Cumulative, up to 1.
  double total_ = 0.0;
};

namespace {

struct PathTracer {
  const PosedScene& scene;
  const Albedo& albedo;
  const SampledSky& sky;
  double falloff;

  /// Adds the diffuse light that one path brings to `arriving`, and to `unblocked` what its first
  /// two directions would bring with nothing in the way. `first` chooses those.
  void trace(ShadingPoint point, glm::vec3 first, Random& random, glm::vec3& arriving,
             glm::vec3& unblocked) const {
    const auto next = [&] { return random.between(0.0F, 1.0F); };
    glm::vec3 throughput(1.0F);
    for (int vertex = 0; vertex < max_path_vertices; ++vertex) {
      const glm::vec3 choice = vertex == 0 ? first : glm::vec3{next(), next(), next()};
      const glm::vec3 to_light = sky.sample(choice.z, glm::vec2{next(), next()});
      const glm::vec3 scattered = cosine_direction(point.normal, choice);
      const glm::vec3 from_light = sky.contribution(point.normal, to_light);
      const glm::vec3 from_scattered = sky.contribution(point.normal, scattered);
      if (vertex == 0)
        unblocked += from_light + from_scattered;
      if (from_light != glm::vec3(0.0F)) {
        Ray shadow = ray_toward(point, to_light, scene.world(), falloff, random.bits());
        scene.tracer().occlude({&shadow, 1});
        arriving += shadow.blocked() ? glm::vec3(0.0F) : throughput * from_light;
      }
      const std::optional<SurfaceHit> hit = first_hit(
          scene, albedo, ray_toward(point, scattered, scene.world(), falloff, random.bits()));
      if (!hit) {
        arriving += throughput * from_scattered;
        return;
      }
      throughput *= hit->albedo;
      // Russian roulette.
      const float survival = 2.0F * std::max({throughput.r, throughput.g, throughput.b});
      if (next() >= survival)
        return;
      throughput /= std::min(survival, 1.0F);
      point = hit->point;
    }
  }

  /// The diffuse light at a point. It is a ratio estimate, of which `open_light` is the known
  /// denominator, so it has no noise where nothing is in the way.
  [[nodiscard]] glm::vec3 light_at(const ShadingPoint& point, glm::vec3 open_light,
                                   std::uint32_t paths, Random& random) const {
    const glm::vec3 shift{random.between(0, 1), random.between(0, 1), random.between(0, 1)};
    glm::vec3 arriving(0.0F);
    glm::vec3 unblocked(0.0F);
    for (std::uint32_t path = 0; path < paths; ++path) {
      const float stratum = (path + shift.x) / paths;
      const double turn = shift.y + path * std::numbers::phi;
      trace(point, {stratum, turn - std::floor(turn), (path + shift.z) / paths}, random, arriving,
            unblocked);
    }
    glm::vec3 light = arriving / static_cast<float>(paths);
    for (int channel = 0; channel < 3; ++channel)
      if (unblocked[channel] > 0.5F * paths * open_light[channel])
        light[channel] = arriving[channel] / unblocked[channel] * open_light[channel];
    return light;
  }
};

} // namespace

struct LitTruth::State {
  BakeSettings settings;
  tbb::task_arena arena;
  SampledSky sky;
  std::optional<TracedScene> scene{};
  std::optional<Albedo> albedo{};
};

LitTruth::LitTruth(const Character& character, const BakeSettings& settings, Panorama sky,
                   const BakeContext& context)
    : state_(new State{settings, tbb::task_arena(thread_count(context.threads)),
                       SampledSky(std::move(sky), character.forward)}) {
  check_input(character, settings, {});
  state_->settings.fit = Fit::visible; // The back of a double-sided surface is seen in any bake.
  state_->arena.execute([&] {
    state_->scene.emplace(character, shaded_proxy(character, settings), state_->settings,
                          context.on_warning);
    state_->albedo.emplace(state_->scene->world(), context.on_warning);
  });
}

LitTruth::~LitTruth() = default;

std::vector<std::optional<LitPixel>> LitTruth::picture(const Pose& pose,
                                                       const OrthographicView& view) {
  State& state = *state_;
  std::vector<std::optional<LitPixel>> picture;
  const auto trace_pixels = [&](const PosedScene& posed) {
    const std::vector<std::optional<SurfacePoint>> image = rasterise(posed, view);
    const PathTracer tracer{posed, *state.albedo, state.sky, state.settings.falloff};
    picture.resize(image.size());
    for_each_index(image.size(), [&](std::uint32_t index) {
      if (!image[index])
        return;
      LitPixel pixel{posed.world().receivers[image[index]->triangle], image[index]->barycentric()};
      ShadingPoint point = shading_point(posed, *image[index]);
      pixel.is_back = glm::dot(point.face_normal, glm::vec3(view.toward_eye)) < 0.0F;
      if (pixel.is_back)
        point = point.other_side();
      const glm::vec3 color = state.albedo->at(pixel.vertices, pixel.barycentric);
      const glm::vec3 open_light = state.sky.diffuse_light(point.normal);
      pixel.unoccluded = color * open_light;
      Random random(point.key, index);
      for (glm::vec3& half : pixel.traced)
        half = color * tracer.light_at(point, open_light, (state.settings.rays + 1) / 2, random);
      picture[index] = pixel;
    });
  };
  state.arena.execute([&] { state.scene->in_pose(pose, MotionTracking::off, trace_pixels); });
  return picture;
}

} // namespace gloam
