// Kavan, Bargteil and Sloan, "Least Squares Vertex Baking", 2011. The vertices' values x minimise
//   sum over observations of weight (barycentric . x - observed)^2
//   + edge_penalty x sum over inner edges of area (height x jump in gradient across the edge)^2.
// The paper's penalty has no height in it; with one, the result is the same at any scale.
#include "vertex/least_squares.hpp"

#include <Eigen/IterativeLinearSolvers>
#include <Eigen/SparseCore>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace gloam {
namespace {

/// Small beside the data term, so it decides mainly the vertices that the samples barely constrain.
constexpr double edge_penalty = 0.02;

using Sparse = Eigen::SparseMatrix<double, Eigen::RowMajor>;
using Entries = std::vector<Eigen::Triplet<double>>;
using Channels = Eigen::Array<float, sizeof(Moments) / sizeof(float), 1>;
using ChannelArray = std::array<float, Channels::SizeAtCompileTime>;

Eigen::RowVectorXd channels_of(const Moments& moments, Eigen::Index count) {
  const auto all = std::bit_cast<ChannelArray>(moments);
  return Eigen::Map<const Channels>(all.data()).head(count).cast<double>();
}

Moments moments_in(const Eigen::RowVectorXd& channels) {
  ChannelArray all{};
  Eigen::Map<Channels>(all.data()).head(channels.size()) = channels.cast<float>();
  return std::bit_cast<Moments>(all);
}

/// Adds weight x (factors . x)^2 to the energy.
template <typename Indices, typename Factors>
void add_square(const Indices& indices, const Factors& factors, double weight, Entries& entries) {
  for (int row = 0; row < indices.length(); ++row)
    for (int column = 0; column < indices.length(); ++column)
      entries.emplace_back(indices[row], indices[column], weight * factors[row] * factors[column]);
}

/// Adds the gradient penalty of the edge (x, y), whose two triangles have the opposite vertices z
/// and w.
void add_edge_penalty(const World& world, const Weld& weld, glm::uvec4 vertices, Entries& entries) {
  const auto from_start = [&](std::uint32_t vertex) {
    return glm::dvec3(world.positions[weld.representative(vertex)]) -
           glm::dvec3(world.positions[weld.representative(vertices.x)]);
  };
  const glm::dvec3 edge = from_start(vertices.y);
  const double length = glm::length(edge);
  const glm::dvec2 along(glm::dot(from_start(vertices.z), edge),
                         glm::dot(from_start(vertices.w), edge));
  const glm::dvec2 areas(glm::length(glm::cross(from_start(vertices.z), edge)) / 2,
                         glm::length(glm::cross(from_start(vertices.w), edge)) / 2);
  if (std::min(areas.x, areas.y) <= 1e-30)
    return;
  // Unfolded flat, the line from z to w crosses the edge's line at one point. The two ways to
  // interpolate there differ by the jump in gradient times the harmonic sum of the heights.
  const glm::dvec2 shares = glm::dvec2(areas.y, areas.x) / (areas.x + areas.y);
  const double crossing = glm::dot(shares, along) / (length * length);
  const glm::dvec4 factors(crossing - 1, -crossing, shares);
  // For slivers the crossing is far outside the edge; normalising limits their weight.
  add_square(vertices, factors,
             edge_penalty * (areas.x + areas.y) / std::max(1.0, glm::dot(factors, factors)),
             entries);
}

void add_edge_penalties(const World& world, const Weld& weld, Entries& entries) {
  for (std::uint32_t triangle = 0; triangle < world.receivers.size(); ++triangle) {
    const glm::uvec3 own = weld.welded_corners(world.receivers[triangle]);
    for (int corner = 0; corner < 3; ++corner) {
      const glm::uvec3 vertices(own[corner], own[(corner + 1) % 3], own[(corner + 2) % 3]);
      for (const std::uint32_t other : weld.triangles(vertices.x)) {
        const glm::uvec3 far = weld.welded_corners(world.receivers[other]);
        if (other <= triangle || vertices.x == vertices.y ||
            !glm::any(glm::equal(far, glm::uvec3(vertices.y))))
          continue;
        add_edge_penalty(world, weld, {vertices, far.x + far.y + far.z - vertices.x - vertices.y},
                         entries);
        break;
      }
    }
  }
}

/// Conjugate gradients with Jacobi scaling, so that small triangles converge as fast as large ones.
Eigen::MatrixXd solve(const Sparse& matrix, const Eigen::MatrixXd& right, double tolerance) {
  const Eigen::VectorXd scale = matrix.diagonal().unaryExpr(
      [](double entry) { return entry > 0 ? 1 / std::sqrt(entry) : 0; });
  const Sparse scaled = scale.asDiagonal() * matrix * scale.asDiagonal();
  Eigen::MatrixXd solution(right.rows(), right.cols());
  tbb::parallel_for(Eigen::Index{0}, right.cols(), [&](Eigen::Index channel) {
    Eigen::ConjugateGradient<Sparse, Eigen::Lower | Eigen::Upper, Eigen::IdentityPreconditioner>
        solver(scaled);
    solver.setTolerance(tolerance).setMaxIterations(2000);
    const Eigen::VectorXd found = solver.solve(scale.cwiseProduct(right.col(channel)));
    solution.col(channel) = scale.cwiseProduct(found);
  });
  return solution;
}

/// The vertices of the updates and those within two matrix couplings (about four edges) of them. A
/// perturbation decays to under a third across each edge.
std::vector<std::uint32_t> vertices_near(std::span<const Observation> updates,
                                         const Sparse& matrix) {
  std::vector<bool> near(matrix.rows());
  std::vector<std::uint32_t> vertices;
  const auto add = [&](std::uint32_t vertex) {
    if (!near[vertex])
      vertices.push_back(vertex);
    near[vertex] = true;
  };
  for (const Observation& update : updates)
    for (int corner = 0; corner < 3; ++corner)
      add(update.corners[corner]);
  for (std::size_t ring = 0, next = 0; ring < 2; ++ring)
    for (const std::size_t end = vertices.size(); next < end; ++next)
      for (Sparse::InnerIterator entry(matrix, vertices[next]); entry; ++entry)
        add(static_cast<std::uint32_t>(entry.col()));
  std::ranges::sort(vertices);
  return vertices;
}

Sparse assemble(std::size_t size, const Entries& entries) {
  Sparse matrix(size, size);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

} // namespace

struct LeastSquares::System {
  Sparse matrix;
  Eigen::MatrixXd values; ///< A row for each vertex.
};

LeastSquares::LeastSquares(const World& world, const Weld& weld, std::size_t count,
                           const std::function<Observation(std::uint32_t)>& observation_at,
                           bool directional)
    : system_(std::make_unique<System>()) {
  Entries entries;
  Eigen::MatrixXd right =
      Eigen::MatrixXd::Zero(weld.size(), directional ? Channels::SizeAtCompileTime : 1);
  // Observations of one triangle are consecutive, so their nine entries are merged.
  glm::uvec3 last(no_index);
  for (std::uint32_t index = 0; index < count; ++index) {
    const auto [vertices, barycentric, weight, moments] = observation_at(index);
    add_square(vertices, barycentric, weight, entries);
    if (std::exchange(last, vertices) == vertices) {
      for (auto sum = entries.end() - 18; sum != entries.end() - 9; ++sum)
        *sum = {sum->row(), sum->col(), sum->value() + sum[9].value()};
      entries.resize(entries.size() - 9);
    }
    const Eigen::RowVectorXd observed = channels_of(moments, right.cols());
    for (int corner = 0; corner < 3; ++corner)
      right.row(vertices[corner]) += double{weight} * barycentric[corner] * observed;
  }
  add_edge_penalties(world, weld, entries);
  system_->matrix = assemble(weld.size(), entries);
  system_->values = solve(system_->matrix, right, 1e-8);
}

LeastSquares::~LeastSquares() = default;

std::optional<Moments> LeastSquares::value(std::uint32_t vertex) const {
  if (system_->matrix.row(vertex).nonZeros() == 0)
    return std::nullopt;
  return moments_in(system_->values.row(vertex));
}

// The old values solve the old system, so only the updates contribute to the residual.
std::vector<VertexVisibility> LeastSquares::updated(std::span<const Observation> updates) const {
  const auto& [matrix, values] = *system_;
  const std::vector<std::uint32_t> vertices = vertices_near(updates, matrix);
  std::vector<std::uint32_t> rows(matrix.rows(), no_index);
  for (std::uint32_t row = 0; row < vertices.size(); ++row)
    rows[vertices[row]] = row;

  Entries entries;
  for (const std::uint32_t vertex : vertices)
    for (Sparse::InnerIterator entry(matrix, vertex); entry; ++entry)
      if (rows[entry.col()] != no_index)
        entries.emplace_back(rows[vertex], rows[entry.col()], entry.value());
  Eigen::MatrixXd right = Eigen::MatrixXd::Zero(vertices.size(), values.cols());
  for (const auto& [corners, barycentric, weight, moments] : updates) {
    const glm::uvec3 local(rows[corners.x], rows[corners.y], rows[corners.z]);
    add_square(local, barycentric, weight, entries);
    Eigen::RowVectorXd residual = channels_of(moments, values.cols());
    for (int corner = 0; corner < 3; ++corner)
      residual -= barycentric[corner] * values.row(corners[corner]);
    for (int corner = 0; corner < 3; ++corner)
      right.row(local[corner]) += double{weight} * barycentric[corner] * residual;
  }

  const Eigen::MatrixXd step = solve(assemble(vertices.size(), entries), right, 1e-5);
  std::vector<VertexVisibility> visibilities;
  visibilities.reserve(vertices.size());
  for (const std::uint32_t vertex : vertices)
    visibilities.push_back({vertex, moments_in(values.row(vertex) + step.row(rows[vertex]))});
  return visibilities;
}

} // namespace gloam
