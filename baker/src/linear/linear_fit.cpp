// A plain bake has little noise, and is right wherever the occlusion is smooth and the blend is
// linear. The samples are noisy, but unbiased. So the plain bake is the prior of the fit, and the
// error that the samples find round a vertex says how firm that prior is (empirical Bayes).
#include "linear/linear_fit.hpp"

#include "linear/linear_solver.hpp"
#include "parallel.hpp"

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

// The variance of a sample about the best fit: its noise, a least value, and what the linear blend
// cannot fit of the plain bake's error.
constexpr float min_sample_variance = 0.0004F;
constexpr float unfitted_share = 0.3F;

// The standard deviation of a change from the plain bake. Its least values are about the plain
// bake's own noise. It grows with the local error, and for a delta with the target's influence.
constexpr float min_rest_deviation = 0.01F;
constexpr float rest_deviation_per_error = 4.0F;
constexpr float min_delta_deviation = 0.004F;
constexpr float delta_deviation_per_error = 7.0F;
constexpr float delta_deviation_per_influence = 0.2F;

/// The plain value of a covered vertex says nothing about its triangles, so it has at least this
/// error.
constexpr float covered_error = 0.05F;

/// Where a part that no target moves enters another, as a neck does a collar, the contact shadow
/// runs across the triangles. The closest fit to it is a staircase, so it is smoothed by this much.
constexpr float contact_smoothing = 0.06F;
constexpr float max_still_influence = 0.05F;

/// With networks to correct the mixes, the rest values need not give way to them.
constexpr float rest_weight_with_mixes = 4.0F;

bool is_covered(float value, float minimum) {
  return value < minimum + 0.01F;
}

float largest_of(std::span<const float> numbers) {
  return std::accumulate(numbers.begin(), numbers.end(), 0.0F,
                         [](float a, float b) { return std::max(a, b); });
}

LinearPrior make_prior(const SurfaceMesh& mesh, const SampleSet& samples,
                       const VertexTable& influence, const VertexTable& plain, float minimum) {
  const std::vector<LocalError> errors = samples.local_errors();
  LinearPrior prior{VertexTable(mesh.vertex_count(), plain.columns()),
                    std::vector<VertexPrior>(mesh.vertex_count())};
  for_each_index(mesh.vertex_count(), [&](std::uint32_t vertex) {
    const LocalError& local = errors[vertex];
    const float rest = plain[vertex].back();
    const float darkest = std::min(0.0F, std::ranges::min(plain[vertex]));
    const float error =
        std::max(local.error, is_covered(rest + darkest, minimum) ? covered_error : 0.0F);
    const float strongest = largest_of(influence[vertex]);
    const auto covered_at_rest = [&](std::uint32_t one) {
      return is_covered(plain[one].back(), minimum);
    };
    const bool at_contact = strongest < max_still_influence &&
                            std::ranges::any_of(mesh.neighbours[vertex], covered_at_rest);
    VertexPrior& own = prior.vertices[vertex];
    own = {.sample_weight = samples.weight_near(vertex),
           .sample_variance =
               min_sample_variance + local.noise * local.noise + unfitted_share * error * error,
           .sample_count = local.count,
           .smoothing = at_contact ? contact_smoothing : 0.0F};
    const auto precision = [&](float deviation) {
      return own.sample_weight * own.sample_variance / (deviation * deviation);
    };
    const std::span<float> row = prior.precisions[vertex];
    row.back() = precision(min_rest_deviation + rest_deviation_per_error * error);
    for (std::size_t target = 0; target < influence.columns(); ++target)
      if (const float effect = influence[vertex][target]; effect > 0.0F)
        row[target] = precision(min_delta_deviation + delta_deviation_per_influence * effect +
                                delta_deviation_per_error * error * effect / strongest);
  });
  return prior;
}

/// Puts the rest value and each single target exactly in range. Rounded values compress well.
void finish_values(const BakeSettings& settings, std::size_t vertices, VertexTable& values) {
  const auto minimum = static_cast<float>(settings.minimum);
  // A step that is over 1 / 64 shows as bands.
  const float step = std::ldexp(1.0F / 256, std::min(std::ilogb(settings.compression), 2));
  for_each_index(vertices, [&](std::uint32_t vertex) {
    const std::span<float> row = values[vertex];
    const float rest = row.back() =
        std::clamp(step / 2 * std::round(2 * row.back() / step), minimum, 1.0F);
    for (float& delta : row.first(row.size() - 1))
      delta = std::clamp(step * std::round(delta / step), minimum - rest, 1.0F - rest);
  });
}

} // namespace

LinearTables fit_linear(const SurfaceMesh& mesh, const SampleSet& samples,
                        const VertexTable& influence, const LinearTables& plain,
                        const BakeSettings& settings, const Progress& progress) {
  const auto minimum = static_cast<float>(settings.minimum);
  LinearModel model(mesh, samples, plain[0].columns(),
                    settings.mixes ? rest_weight_with_mixes : 1.0F);
  LinearSolver solver(mesh, model, make_prior(mesh, samples, influence, plain[0], minimum));
  const std::size_t count = channel_count(settings);
  LinearTables fitted = plain;
  fitted[0] = solver.solve(plain[0], model.gather(0), part_of(progress, 0.0, 1.0 / count));
  finish_values(settings, mesh.vertex_count(), fitted[0]);
  for (std::size_t table = 1; table < count; ++table) {
    fitted[table] = solver.solve_alike(plain[table], model.gather(table));
    progress((table + 1.0) / count);
  }
  return fitted;
}

} // namespace gloam
