// Samples all over the triangles are the points of the survey, and the knots are fitted to them.
#include "fit/area_samples.hpp"
#include "fit/fit.hpp"
#include "fit/least_squares.hpp"
#include "parallel.hpp"
#include "rays/burial.hpp"

#include <algorithm>

namespace gloam {
namespace {

/// Not 0, so that a part that is buried whole stays dark instead of undetermined.
constexpr float buried_weight = 1e-3F;

/// There are some ten samples for each knot, and the fit averages their noise.
std::uint32_t rays_per_sample(std::uint32_t rays) {
  return std::max(rays / 4, std::min(rays, 16U));
}

Moments within_range(Moments moments) {
  if (moments.open <= 0.0F)
    return {};
  if (moments.open > 1.0F)
    moments = moments * (1.0F / moments.open);
  // Rounding must not leave an open sky a hair under 1.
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
  AreaFit(const Stage& stage, const Weld& weld, const BakeSettings& settings, Reuse reuse,
          const Progress& progress)
      : world_(stage.world()), weld_(weld), samples_(world_, weld),
        survey_(stage, samples_.plan(stage, rays_per_sample(settings.rays)), settings, reuse,
                progress),
        weights_(base_weights(stage)),
        fitted_(
            world_, weld, samples_.size(),
            [&](std::uint32_t index) { return base_observation(index); },
            settings.bent_normals || settings.harmonics) {}

  [[nodiscard]] Moments base(std::uint32_t knot) const override {
    return within_range(fitted_.value(knot).value_or(open_sky(world_.normals[weld_.leader(knot)])));
  }
  [[nodiscard]] std::uint64_t rays_traced() const override { return survey_.rays_traced(); }

  [[nodiscard]] std::vector<Sighting> changes(const Stage& stage) const override {
    const std::vector<Sighting> seen = survey_.changes(stage, samples_.moved(stage));
    std::vector<Observation> amendments(2 * seen.size());
    for_each_index(seen.size(), [&](std::size_t entry) {
      const auto& [index, moments] = seen[entry];
      Observation& old = amendments[2 * entry] = base_observation(index);
      amendments[2 * entry + 1] = {old.knots, old.barycentric, weight_of(stage, index, moments),
                                   moments};
      old.weight = -old.weight;
    });

    std::vector<Sighting> changes;
    for (const auto& [knot, unclamped] : fitted_.amended(amendments))
      if (const Moments moments = within_range(unclamped); differs_visibly(moments, base(knot)))
        for (const std::uint32_t vertex : weld_.vertices(knot))
          changes.push_back({vertex, moments});
    std::ranges::sort(changes, {}, &Sighting::index);
    return changes;
  }

private:
  [[nodiscard]] float weight_of(const Stage& stage, std::uint32_t index,
                                const Moments& seen) const {
    const bool buried = seen.open == 0.0F && is_buried(stage, samples_.point(stage, index));
    return samples_[index].area * (buried ? buried_weight : 1.0F);
  }

  [[nodiscard]] std::vector<float> base_weights(const Stage& stage) const {
    std::vector<float> weights(samples_.size());
    for_each_index(weights.size(), [&](std::uint32_t index) {
      weights[index] = weight_of(stage, index, survey_.base(index));
    });
    return weights;
  }

  [[nodiscard]] Observation base_observation(std::uint32_t index) const {
    const AreaSample& sample = samples_[index];
    return {weld_.knots_of(world_.receivers[sample.triangle]), sample.barycentric, weights_[index],
            survey_.base(index)};
  }

  const World& world_;
  const Weld& weld_;
  AreaSamples samples_;
  Survey survey_;
  std::vector<float> weights_;
  LeastSquares fitted_;
};

} // namespace

std::unique_ptr<VertexFit> fit_to_area(const Stage& stage, const Weld& weld,
                                       const BakeSettings& settings, Reuse reuse,
                                       const Progress& progress) {
  return std::make_unique<AreaFit>(stage, weld, settings, reuse, progress);
}

} // namespace gloam
