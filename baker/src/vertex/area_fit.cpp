// The area fit: traces samples spread over the triangles, and fits the welded vertices to them by
// least squares.
#include "parallel.hpp"
#include "rays/inside_test.hpp"
#include "vertex/area_samples.hpp"
#include "vertex/fit.hpp"
#include "vertex/least_squares.hpp"

#include <algorithm>

namespace gloam {
namespace {

/// The weight of a sample inside other geometry. It is above 0 so that a fully buried part stays
/// dark instead of making the system singular.
constexpr float buried_weight = 1e-3F;

/// There are about ten samples per welded vertex and the fit averages their noise, so each needs
/// fewer rays.
std::uint32_t rays_per_sample(std::uint32_t rays) {
  return std::max(rays / 4, std::min(rays, 16U));
}

Moments within_range(Moments moments) {
  if (moments.open <= 0.0F)
    return {};
  if (moments.open > 1.0F)
    moments = moments * (1.0F / moments.open);
  // Snap to 1, so that an unoccluded vertex is exactly 1 despite rounding.
  if (moments.open > 1.0F - 1e-5F)
    moments.open = 1.0F;
  return moments;
}

bool differs_visibly(const Moments& a, const Moments& b) {
  const Moments step = a - b;
  return std::max({std::abs(step.open), glm::length(step.first), glm::length(step.second[0]),
                   glm::length(step.second[1]), glm::length(step.second[2])}) > 1.0F / 2048;
}

class AreaFit final : public VertexFit {
public:
  AreaFit(const PosedScene& scene, const Weld& weld, const BakeSettings& settings, Reuse reuse,
          const Progress& progress)
      : world_(scene.world()), weld_(weld), samples_(world_, weld),
        cache_(scene, samples_.plan(scene, rays_per_sample(settings.rays)), settings, reuse,
               progress),
        weights_(base_weights(scene)),
        fitted_(
            world_, weld, samples_.size(),
            [&](std::uint32_t index) { return base_observation(index); },
            settings.bent_normals || settings.harmonics) {}

  [[nodiscard]] Moments base(std::uint32_t welded) const override {
    return within_range(
        fitted_.value(welded).value_or(open_sky(world_.normals[weld_.representative(welded)])));
  }
  [[nodiscard]] std::uint64_t rays_traced() const override { return cache_.rays_traced(); }

  [[nodiscard]] std::vector<VertexVisibility> changes(const PosedScene& scene) const override {
    const std::vector<VertexVisibility> visibility = cache_.changes(scene, samples_.moved(scene));
    std::vector<Observation> updates(2 * visibility.size());
    for_each_index(visibility.size(), [&](std::size_t entry) {
      const auto& [index, moments] = visibility[entry];
      Observation& old = updates[2 * entry] = base_observation(index);
      updates[2 * entry + 1] = {old.corners, old.barycentric, weight_of(scene, index, moments),
                                moments};
      old.weight = -old.weight;
    });

    std::vector<VertexVisibility> changes;
    for (const auto& [welded, unclamped] : fitted_.updated(updates))
      if (const Moments moments = within_range(unclamped); differs_visibly(moments, base(welded)))
        for (const std::uint32_t vertex : weld_.vertices(welded))
          changes.push_back({vertex, moments});
    std::ranges::sort(changes, {}, &VertexVisibility::index);
    return changes;
  }

private:
  [[nodiscard]] float weight_of(const PosedScene& scene, std::uint32_t index,
                                const Moments& visibility) const {
    const bool buried = visibility.open == 0.0F && is_buried(scene, samples_.point(scene, index));
    return samples_[index].area * (buried ? buried_weight : 1.0F);
  }

  [[nodiscard]] std::vector<float> base_weights(const PosedScene& scene) const {
    std::vector<float> weights(samples_.size());
    for_each_index(weights.size(), [&](std::uint32_t index) {
      weights[index] = weight_of(scene, index, cache_.base(index));
    });
    return weights;
  }

  [[nodiscard]] Observation base_observation(std::uint32_t index) const {
    const AreaSample& sample = samples_[index];
    return {weld_.welded_corners(world_.receivers[sample.triangle]), sample.barycentric,
            weights_[index], cache_.base(index)};
  }

  const World& world_;
  const Weld& weld_;
  AreaSamples samples_;
  VisibilityCache cache_;
  std::vector<float> weights_;
  LeastSquares fitted_;
};

} // namespace

std::unique_ptr<VertexFit> fit_to_area(const PosedScene& scene, const Weld& weld,
                                       const BakeSettings& settings, Reuse reuse,
                                       const Progress& progress) {
  return std::make_unique<AreaFit>(scene, weld, settings, reuse, progress);
}

} // namespace gloam
