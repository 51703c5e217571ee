// A plain bake has little noise, and is right wherever the occlusion is smooth and the blend is
// linear. The samples are noisy, but unbiased. So the plain bake is the prior of the fit, and the
// error that the samples find round a vertex says how firm that prior is (empirical Bayes).
#include "visible/linear_fit.hpp"

#include "parallel.hpp"
#include "visible/linear_solver.hpp"
#include "visible/tune.hpp"

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

/// Whether the vertex itself is covered at rest or under some target. Its plain value then says
/// nothing about its triangles.
bool is_ever_covered(std::span<const float> plain, float minimum) {
  const float darkest = std::min(0.0F, plain.size() > 1 ? std::ranges::min(plain.first(plain.size() - 1)) : 0.0F);
  return plain.back() + darkest < minimum + 0.01F;
}

LinearPrior make_prior(const SurfaceMesh& mesh, const SampleSet& samples,
                       const VertexTable& influence, const VertexTable& plain, float minimum) {
  const std::vector<LocalError> errors = samples.local_errors();
  LinearPrior prior{VertexTable(mesh.vertex_count(), plain.columns()),
                    std::vector<float>(mesh.vertex_count()), std::vector<float>(mesh.vertex_count())};
  for_each_index(mesh.vertex_count(), [&](std::uint32_t vertex) {
    const LocalError& local = errors[vertex];
    const float error =
        std::max(local.error, is_ever_covered(plain[vertex], minimum) ? TUNE(COVERED, 0.05F) : 0.0F);
    const float variance = TUNE(VAR0, 0.0004F) + local.noise * local.noise + TUNE(VARE, 0.3F) * error * error;
    prior.units[vertex] = samples.weight_near(vertex);
    prior.variances[vertex] = variance;
    const auto precision = [&](float deviation) { return prior.units[vertex] * variance / (deviation * deviation); };
    const std::span<float> row = prior.precisions[vertex];
    row.back() = precision(TUNE(TAUR0, 0.01F) + TUNE(TAUR, 4) * error);
    float strongest = 0.0F;
    for (const float one : influence[vertex])
      strongest = std::max(strongest, one);
    for (std::size_t target = 0; target < influence.columns(); ++target) {
      const float own = influence[vertex][target];
      if (own > 0.0F)
        row[target] = precision(TUNE(TAU0, 0.004F) + TUNE(TAUI, 0.2F) * own + TUNE(TAU, 7) * error * std::pow(own / strongest, TUNE(TAUPOW, 1)));
    }
  });
  return prior;
}

/// Puts the rest value and each single target exactly in range, and drops deltas too small to see.
void finish_values(float minimum, std::size_t vertices,
                   VertexTable& values) {
  constexpr float smallest_delta = 1.0F / 1024;
  for_each_index(vertices, [&](std::uint32_t vertex) {
    const std::span<float> row = values[vertex];
    const float rest = row.back() = std::clamp(row.back(), minimum, 1.0F);
    for (std::size_t target = 0; target + 1 < row.size(); ++target) {
      row[target] = std::clamp(row[target], minimum - rest, 1.0F - rest);
      if (std::abs(row[target]) < smallest_delta)
        row[target] = 0.0F;
    }
  });
}

} // namespace

LinearTables fit_linear(const SurfaceMesh& mesh, const SampleSet& samples,
                        const VertexTable& influence, const LinearTables& plain,
                        const BakeSettings& settings, const Progress& progress) {
  const auto minimum = static_cast<float>(settings.minimum);
  LinearModel model(mesh, samples, plain[0].columns(), settings.mixes ? TUNE(RESTW, 4) : 1.0F);
  LinearSolver solver(mesh, model, make_prior(mesh, samples, influence, plain[0], minimum));
  // Bent normals are the three tables after the occlusion.
  const std::size_t count = settings.harmonics ? plain.size() : settings.bent_normals ? 4 : 1;
  const auto occlusion_of = [](const SampledPose& pose, std::size_t index) {
    return pose.samples[index].value();
  };
  LinearTables fitted = plain;
  fitted[0] = solver.solve(plain[0], model.gather(occlusion_of), part_of(progress, 0.0, 1.0 / count));
  finish_values(minimum, mesh.vertex_count(), fitted[0]);
  for (std::size_t table = 1; table < count; ++table) {
    const auto direction_of = [&](const SampledPose& pose, std::size_t index) {
      return pose.directions[index][table - 1] / 127.0F;
    };
    fitted[table] = solver.solve_alike(plain[table], model.gather(direction_of));
    progress((table + 1.0) / count);
  }
  return fitted;
}

} // namespace gloam
