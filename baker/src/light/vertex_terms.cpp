#include "light/vertex_terms.hpp"

#include "light/transfer.hpp"

#include <cmath>

namespace gloam {
namespace {

/// A vertex is drawn toward each neighbour by this, times the coupling that they have in the data.
constexpr float light_smoothing = 0.2F;
/// Where the samples have few open rays, as in a mouth, it is drawn by this over their number too.
constexpr float noise_smoothing = 100.0F;
constexpr float bounce_noise_smoothing = 1000.0F; ///< The bounce is smoother, and has fewer rays.
constexpr float max_light_smoothing = 30.0F;
/// And toward 0 by this, times the weight of its samples.
constexpr float light_ridge = 1e-4F;
constexpr int light_sweeps = 24;

struct TermEquations {
  std::vector<glm::mat3> couplings; ///< For each triangle, between its corners.
  std::vector<LightTerms> right_sides;
  /// For each vertex, sums over its samples of the weight times 1, the occlusion, and the gain
  /// squared.
  std::vector<glm::vec3> moments;
  std::vector<float> telling_rays; ///< For each vertex, the rays of its samples times the gain.
};

TermEquations gather_term_equations(const SurfaceMesh& mesh, std::span<const LightPose> poses) {
  TermEquations equations{std::vector(mesh.triangles.size(), glm::mat3(0.0F)),
                          std::vector<LightTerms>(mesh.vertex_count()),
                          std::vector(mesh.vertex_count(), glm::vec3(0.0F)),
                          std::vector<float>(mesh.vertex_count())};
  for (const LightPose& pose : poses) {
    for (const LightSample& sample : pose.samples) {
      const glm::vec3 factors = sample.factors();
      equations.couplings[sample.triangle] += glm::outerProduct(sample.weight * factors, factors);
      for (int corner = 0; corner < 3; ++corner) {
        const std::uint32_t vertex = mesh.triangles[sample.triangle][corner];
        const float share = sample.weight * sample.barycentric[corner];
        const float gain = sample.gains[corner];
        equations.moments[vertex] += share * glm::vec3(1.0F, sample.occlusion[corner], gain * gain);
        equations.telling_rays[vertex] += rays_per_transfer * factors[corner];
        for (std::size_t term = 0; term < GLOAM_PLANES; ++term)
          equations.right_sides[vertex][term] += share * gain * sample.term(term);
      }
    }
  }
  return equations;
}

/// One step of Gauss-Seidel. The normal is a plain mean, so it is left as its sum.
void relax_vertex(const SurfaceMesh& mesh, const TermEquations& equations, std::uint32_t vertex,
                  const LightTerms& smoothing, std::vector<LightTerms>& terms) {
  float own = light_ridge * equations.moments[vertex].x;
  float others = 0.0F;
  LightTerms pull{};
  for (const std::uint32_t triangle : mesh.triangles_at[vertex]) {
    const glm::uvec3 corners = mesh.triangles[triangle];
    for (int row = 0; row < 3; ++row) {
      for (int column = 0; column < 3 && corners[row] == vertex; ++column) {
        const float coupling = equations.couplings[triangle][row][column];
        (corners[column] == vertex ? own : others) += coupling;
        for (std::size_t term = 0; term < GLOAM_NORMAL_PLANE && corners[column] != vertex; ++term)
          pull[term] += coupling * terms[corners[column]][term];
      }
    }
  }
  LightTerms sums = equations.right_sides[vertex];
  for (std::size_t term = 0; term < GLOAM_NORMAL_PLANE; ++term) {
    const float diagonal = own + smoothing[term] * others;
    sums[term] =
        diagonal > 1e-30F ? (sums[term] - (1.0F - smoothing[term]) * pull[term]) / diagonal : 0.0F;
  }
  terms[vertex] = sums;
}

LightTerms smoothing_at(float telling_rays) {
  LightTerms smoothing{};
  for (std::size_t term = 0; term < GLOAM_NORMAL_PLANE; ++term) {
    const float noise = term < GLOAM_BOUNCE_PLANE ? noise_smoothing : bounce_noise_smoothing;
    smoothing[term] =
        std::min(light_smoothing + noise / (telling_rays + 1.0F), max_light_smoothing);
  }
  return smoothing;
}

} // namespace

VertexTerms fit_vertex_terms(const SurfaceMesh& mesh, std::span<const LightPose> poses) {
  const TermEquations equations = gather_term_equations(mesh, poses);
  VertexTerms fit{std::vector<LightTerms>(mesh.vertex_count()), {}};
  std::vector<LightTerms> smoothing(mesh.vertex_count());
  std::ranges::transform(equations.telling_rays, smoothing.begin(), smoothing_at);
  // A smoothing of 1 cancels the neighbours, so the first sweep gives each vertex its mean.
  LightTerms to_mean;
  to_mean.fill(1.0F);
  for (int sweep = 0; sweep < light_sweeps; ++sweep)
    for (std::uint32_t vertex = 0; vertex < mesh.vertex_count(); ++vertex)
      relax_vertex(mesh, equations, vertex, sweep == 0 ? to_mean : smoothing[vertex], fit.terms);
  // An error is drawn times the gain. The slope of sRGB makes it 1 / sqrt(occlusion) times as
  // large, but a dark vertex is also seen from fewer sides.
  // It also counts for more on a vertex that covers more pixels.
  double mean_weight = 0.0;
  for (const glm::vec3& sums : equations.moments)
    mean_weight += double{sums.x} / mesh.vertex_count();
  for (const glm::vec3& sums : equations.moments) {
    const double smallness = std::clamp(std::pow(mean_weight / sums.x, 0.2), 0.6, 1.5);
    fit.tolerances.push_back(
        sums.z > 1e-30F
            ? static_cast<float>(smallness * std::sqrt(std::sqrt(double{sums.y} * sums.x) / sums.z))
            : 0.0F);
  }
  return fit;
}

} // namespace gloam
