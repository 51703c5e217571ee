#include "linear/linear_solver.hpp"

#include "parallel.hpp"

#include <algorithm>

namespace gloam {
namespace {

// Four times as many iterations change the visible error by under 1%.
constexpr int solver_rounds = 4;
constexpr int first_iterations = 12;
constexpr int later_iterations = 8;

/// Neighbours' changes from the plain bake are alike: their difference has this much more
/// precision.
constexpr float edge_factor = 6.0F;

/// More bending penalty blurs the lines where lids and lips meet, and less leaves mottling.
constexpr float bending_factor = 1.5F;
constexpr float smooth_laplacian = 0.015F;

/// A blend that is out of range by more than the margin counts for this share of the vertex's
/// samples in that pose, and at least for so many samples: a hidden vertex has none.
constexpr float range_margin = 0.005F;
constexpr float range_weight = 0.5F;
constexpr float min_range_weight = 0.3F;

/// The sum of `term(vertex)`, added in an order that does not depend on the threads.
template <typename Term>
double sum_over_vertices(std::size_t count, const Term& term) {
  constexpr std::size_t chunk = 256;
  std::vector<double> sums(count / chunk + 1);
  for_each_chunk(count, chunk, [&](std::uint32_t begin, std::uint32_t end) {
    double sum = 0.0;
    for (std::uint32_t vertex = begin; vertex < end; ++vertex)
      sum += term(vertex);
    sums[begin / chunk] = sum;
  });
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

} // namespace

LinearSolver::LinearSolver(const SurfaceMesh& mesh, LinearModel& model, LinearPrior prior)
    : mesh_(mesh), model_(model), prior_(std::move(prior)),
      bending_weights_(mesh.vertex_count(), prior_.precisions.columns()),
      bending_(bending_weights_), violations_(mesh.vertex_count()) {}

void LinearSolver::laplacian(const VertexTable& x, std::uint32_t vertex,
                             std::span<float> result) const {
  std::ranges::copy(x[vertex], result.begin());
  const std::span<const std::uint32_t> neighbours = mesh_.neighbours[vertex];
  const float share = 1.0F / static_cast<float>(neighbours.size());
  for (const std::uint32_t neighbour : neighbours) {
    const float* other = x[neighbour].data();
    for (std::size_t column = 0; column < result.size(); ++column)
      result[column] -= share * other[column];
  }
}

void LinearSolver::add_prior_gradient(const VertexTable& x, const VertexTable* plain,
                                      std::uint32_t vertex, std::span<float> row) const {
  const float has_mean = plain != nullptr ? 1.0F : 0.0F;
  const VertexTable& means = plain != nullptr ? *plain : x;
  const float* own = x[vertex].data();
  const float* own_mean = means[vertex].data();
  const float* own_precision = prior_.precisions[vertex].data();
  for (std::size_t column = 0; column < row.size(); ++column)
    row[column] = own_precision[column] * (own[column] - has_mean * own_mean[column]) +
                  bending_[vertex][column];
  for (const std::uint32_t neighbour : mesh_.neighbours[vertex]) {
    const float* other = x[neighbour].data();
    const float* other_mean = means[neighbour].data();
    const float* other_precision = prior_.precisions[neighbour].data();
    const float* other_bending = bending_[neighbour].data();
    const float share = 1.0F / static_cast<float>(mesh_.neighbours[neighbour].size());
    for (std::size_t column = 0; column < row.size(); ++column) {
      const float step =
          own[column] - other[column] - has_mean * (own_mean[column] - other_mean[column]);
      row[column] += edge_factor * std::min(own_precision[column], other_precision[column]) * step -
                     share * other_bending[column];
    }
  }
}

void LinearSolver::gradient(const VertexTable& x, const VertexTable* plain,
                            std::span<const float> values, VertexTable& result) {
  const std::vector<float> residuals = model_.weighted_residuals(x, values);
  for_each_index(mesh_.vertex_count(), [&](std::uint32_t vertex) {
    const std::span<float> row = bending_[vertex];
    laplacian(x, vertex, row);
    std::ranges::transform(row, bending_weights_[vertex], row.begin(), std::multiplies());
  });
  for_each_index(mesh_.vertex_count(), [&](std::uint32_t vertex) {
    const std::span<float> row = result[vertex];
    add_prior_gradient(x, plain, vertex, row);
    model_.add_transposed(vertex, residuals, row);
    for (const auto& [pose, bound, weight] : violations_[vertex]) {
      const float excess = model_.blend(x[vertex], pose) - (plain != nullptr ? bound : 0.0F);
      for (const auto& [column, value] : model_.inputs(pose))
        row[column] += weight * excess * value;
    }
  });
}

/// It is 0 for the entries that keep their plain value, so no step ever changes those.
VertexTable LinearSolver::inverse_diagonal() const {
  VertexTable diagonal = bending_weights_;
  for_each_index(mesh_.vertex_count(), [&](std::uint32_t vertex) {
    const std::span<float> row = diagonal[vertex];
    const std::span<const float> own = prior_.precisions[vertex];
    for (const std::uint32_t neighbour : mesh_.neighbours[vertex]) {
      const float share = 1.0F / static_cast<float>(mesh_.neighbours[neighbour].size());
      for (std::size_t column = 0; column < row.size(); ++column)
        row[column] += edge_factor * std::min(own[column], prior_.precisions[neighbour][column]) +
                       share * share * bending_weights_[neighbour][column];
    }
    model_.add_diagonal(vertex, row);
    for (const Violation& violation : violations_[vertex])
      for (const auto& [column, value] : model_.inputs(violation.pose))
        row[column] += violation.weight * value * value;
    for (std::size_t column = 0; column < row.size(); ++column)
      row[column] = own[column] > 0.0F ? 1.0F / (row[column] + own[column]) : 0.0F;
  });
  return diagonal;
}

void LinearSolver::descend(const VertexTable& plain, std::span<const float> values, int iterations,
                           VertexTable& x) {
  const std::size_t count = mesh_.vertex_count();
  const std::size_t columns = x.columns();
  const VertexTable preconditioner = inverse_diagonal();
  VertexTable slope(count, columns);
  VertexTable direction(count, columns);
  VertexTable product(count, columns);
  gradient(x, &plain, values, slope);
  double last_norm = 0.0;
  for (int iteration = 0; iteration < iterations; ++iteration) {
    const double norm = sum_over_vertices(count, [&](std::uint32_t vertex) {
      float sum = 0.0F;
      for (std::size_t column = 0; column < columns; ++column)
        sum += preconditioner[vertex][column] * slope[vertex][column] * slope[vertex][column];
      return sum;
    });
    const auto keep = static_cast<float>(iteration == 0 ? 0.0 : norm / last_norm);
    last_norm = norm;
    for_each_index(count, [&](std::uint32_t vertex) {
      for (std::size_t column = 0; column < columns; ++column)
        direction[vertex][column] = keep * direction[vertex][column] -
                                    preconditioner[vertex][column] * slope[vertex][column];
    });
    gradient(direction, nullptr, {}, product);
    const double curvature = sum_over_vertices(count, [&](std::uint32_t vertex) {
      return std::inner_product(direction[vertex].begin(), direction[vertex].end(),
                                product[vertex].begin(), 0.0F);
    });
    if (!(curvature > 0.0 && norm > 0.0))
      return;
    const auto step = static_cast<float>(norm / curvature);
    for_each_index(count, [&](std::uint32_t vertex) {
      for (std::size_t column = 0; column < columns; ++column) {
        x[vertex][column] += step * direction[vertex][column];
        slope[vertex][column] += step * product[vertex][column];
      }
    });
  }
}

/// The weights of a Cauchy penalty: a Laplacian much over `smooth_laplacian` is taken for a crease.
void LinearSolver::update_bending_weights(const VertexTable& x) {
  for_each_index(mesh_.vertex_count(), [&](std::uint32_t vertex) {
    // On a border, as at each corner of a flat-shaded face, even a linear ramp has a Laplacian.
    if (mesh_.neighbours[vertex].size() != mesh_.triangles_at[vertex].size() ||
        mesh_.neighbours[vertex].empty())
      return;
    const std::span<float> row = bending_weights_[vertex];
    laplacian(x, vertex, row);
    const VertexPrior& own = prior_.vertices[vertex];
    for (float& entry : row)
      entry = own.sample_weight * (bending_factor * own.sample_variance /
                                       (smooth_laplacian * smooth_laplacian + entry * entry) +
                                   own.smoothing * own.sample_count);
  });
}

void LinearSolver::find_violations(const VertexTable& x) {
  float importance = 0.0F;
  for (std::uint32_t pose = 0; pose < model_.pose_count(); ++pose)
    importance += model_.importance(pose);
  for_each_index(mesh_.vertex_count(), [&](std::uint32_t vertex) {
    violations_[vertex].clear();
    const std::span<const float> row = x[vertex];
    glm::vec2 extremes(row.back());
    for (const float delta : row.first(row.size() - 1))
      extremes += glm::vec2(std::min(delta, 0.0F), std::max(delta, 0.0F));
    if (extremes.x >= -range_margin && extremes.y <= 1.0F + range_margin)
      return;
    const VertexPrior& own = prior_.vertices[vertex];
    const float weight = own.sample_weight *
                         std::max(min_range_weight, range_weight * own.sample_count / importance);
    for (std::uint32_t pose = 0; pose < model_.pose_count(); ++pose)
      if (const float value = model_.blend(row, pose);
          value < -range_margin || value > 1.0F + range_margin)
        violations_[vertex].push_back(
            {pose, std::clamp(value, 0.0F, 1.0F), weight * model_.importance(pose)});
  });
}

VertexTable LinearSolver::solve(const VertexTable& plain, std::span<const float> values,
                                const Progress& progress) {
  VertexTable x = plain;
  for (int round = 0; round < solver_rounds; ++round) {
    if (round > 0) {
      find_violations(x);
      update_bending_weights(x);
      model_.favour_spoiled_singles(x);
      model_.favour_spoiled_rest(x);
    }
    descend(plain, values, round == 0 ? first_iterations : later_iterations, x);
    progress((round + 1.0) / solver_rounds);
  }
  return x;
}

VertexTable LinearSolver::solve_alike(const VertexTable& plain, std::span<const float> values) {
  violations_.assign(mesh_.vertex_count(), {});
  VertexTable x = plain;
  descend(plain, values, 2 * later_iterations, x);
  return x;
}

} // namespace gloam
