#include "light/light_patches.hpp"

#include "parallel.hpp"

#include <Eigen/Core>

#include <limits>

namespace gloam {
namespace {

/// Opposite normals are twice this far apart, in sizes of the model.
constexpr float normal_distance = 0.1F;
constexpr int clustering_rounds = 8;
constexpr std::size_t patches_per_vertex = 3;
constexpr int patch_weight_step = 3; ///< Finer weights cost bytes, and gain nothing.
constexpr int patch_rounds = 2;
constexpr float patch_ridge = 1e-4F;

using PatchPlace = Eigen::Matrix<float, 6, 1>;
using OpennessRow = Eigen::Matrix<float, 1, GLOAM_TERMS>;
using OpennessRows = Eigen::Matrix<float, Eigen::Dynamic, GLOAM_TERMS, Eigen::RowMajor>;

/// The distance and index of the `count` nearest, nearest first.
std::vector<std::pair<float, std::uint32_t>>
nearest_centres(std::span<const PatchPlace> centres, const PatchPlace& place, std::size_t count) {
  std::vector<std::pair<float, std::uint32_t>> nearest(centres.size());
  for (std::uint32_t centre = 0; centre < centres.size(); ++centre)
    nearest[centre] = {(centres[centre] - place).squaredNorm(), centre};
  count = std::min(count, nearest.size());
  std::ranges::partial_sort(nearest, nearest.begin() + static_cast<std::ptrdiff_t>(count));
  nearest.resize(count);
  for (auto& [distance, centre] : nearest)
    distance = std::sqrt(distance);
  return nearest;
}

/// Weighted k-means, from the places that are in turn furthest from those before them.
std::vector<PatchPlace> patch_centres(std::span<const PatchPlace> places,
                                      std::span<const float> masses, std::size_t count) {
  std::vector<PatchPlace> centres;
  std::vector<float> gaps(places.size(), 100.0F);
  for (std::size_t next = 0; centres.size() < count;) {
    float most = 0.0F;
    for (std::size_t place = 0; place < places.size(); ++place) {
      if (!centres.empty())
        gaps[place] = std::min(gaps[place], (places[place] - centres.back()).squaredNorm());
      if (const float score = gaps[place] * std::sqrt(masses[place]); score > most)
        std::tie(most, next) = std::pair(score, place);
    }
    if (most == 0.0F)
      break;
    centres.push_back(places[next]);
  }
  std::vector<std::uint32_t> owners(places.size());
  for (int round = 0; round < clustering_rounds && !centres.empty(); ++round) {
    for_each_index(places.size(), [&](std::uint32_t place) {
      owners[place] = nearest_centres(centres, places[place], 1)[0].second;
    });
    std::vector<float> totals(centres.size());
    for (std::size_t place = 0; place < places.size(); ++place)
      if (const std::uint32_t owner = owners[place]; masses[place] > 0.0F)
        centres[owner] +=
            (places[place] - centres[owner]) * (masses[place] / (totals[owner] += masses[place]));
  }
  return centres;
}

/// For one patch, a row for each pose.
struct PatchErrors {
  Eigen::VectorXf weights;
  OpennessRows sums; ///< Of the error, times the weight.
};

/// `added` is what the patches add so far, for each patch and pose.
std::vector<PatchErrors> patch_errors(const SurfaceMesh& mesh, std::span<const LightPose> poses,
                                      std::span<const LightTerms> terms,
                                      std::span<const IndexWeights> weights,
                                      std::span<const OpennessRows> added) {
  const auto rows = std::ssize(poses);
  std::vector<PatchErrors> errors(
      added.size(), {Eigen::VectorXf::Zero(rows), OpennessRows::Zero(rows, GLOAM_TERMS)});
  for_each_chunk(poses.size(), 1, [&](std::uint32_t pose, std::uint32_t /*end*/) {
    for (const LightSample& sample : poses[pose].samples) {
      const glm::uvec3 corners = mesh.triangles[sample.triangle];
      const glm::vec3 factors = sample.factors();
      const auto for_each_patch = [&](const auto& visit) {
        for (int corner = 0; corner < 3; ++corner)
          for (const auto [patch, weight] : weights[corners[corner]])
            if (weight > 0)
              visit(patch, factors[corner] * weight / float{GLOAM_WHOLE_WEIGHT});
      };
      OpennessRow error;
      for (int term = 0; term < GLOAM_TERMS; ++term)
        error[term] = sample.term(term);
      for (int corner = 0; corner < 3; ++corner)
        error -= factors[corner] * OpennessRow::Map(terms[corners[corner]].data());
      for_each_patch(
          [&](std::uint32_t patch, float part) { error -= part * added[patch].row(pose); });
      // As if the patches round this one added what it does.
      for_each_patch([&](std::uint32_t patch, float part) {
        const float weight = sample.weight * part * (factors.x + factors.y + factors.z);
        errors[patch].weights[pose] += weight;
        errors[patch].sums.row(pose) +=
            sample.weight * part * error + weight * added[patch].row(pose);
      });
    }
  });
  return errors;
}

/// Ridge regression on the inputs that in turn lower the error most (forward selection), by a
/// pivoted Cholesky factorisation. Returns what the patch adds in each pose.
OpennessRows regress_patch(const Eigen::MatrixXf& inputs, const PatchErrors& errors,
                           FittedPatch& patch) {
  const float total = std::max(errors.weights.sum(), 1e-30F);
  const Eigen::MatrixXf weighted = (errors.weights / total).asDiagonal() * inputs;
  Eigen::ArrayXf variances = weighted.cwiseProduct(inputs).colwise().sum().array() + patch_ridge;
  OpennessRows covariances = inputs.transpose().lazyProduct(errors.sums) / total;
  const int count = std::min<int>(GLOAM_PATCH_INPUTS, inputs.cols());
  Eigen::MatrixXf factor(inputs.cols(), count);
  OpennessRows solution(count, GLOAM_TERMS);
  for (int step = 0; step < count; ++step) {
    Eigen::Index best = 0;
    (covariances.rowwise().squaredNorm().array() / variances - (variances > 1e9F).cast<float>())
        .maxCoeff(&best);
    patch.inputs[step] = static_cast<std::uint32_t>(best);
    const float pivot = std::sqrt(variances[best]);
    factor.col(step) = (weighted.transpose() * inputs.col(best) -
                        factor.leftCols(step) * factor.row(best).head(step).transpose()) /
                       pivot;
    factor(best, step) = pivot;
    solution.row(step) = covariances.row(best) / pivot;
    covariances -= factor.col(step) * solution.row(step);
    variances = (variances - factor.col(step).array().square()).max(patch_ridge);
    variances[best] = std::numeric_limits<float>::infinity(); // It is not chosen again.
  }
  OpennessRows added = OpennessRows::Zero(inputs.rows(), GLOAM_TERMS);
  for (int step = count - 1; step >= 0; --step) {
    for (int later = step + 1; later < count; ++later)
      solution.row(step) -= factor(patch.inputs[later], step) * solution.row(later);
    solution.row(step) /= factor(patch.inputs[step], step);
    OpennessRow::Map(patch.matrix[step].data()) = solution.row(step);
    added += inputs.col(patch.inputs[step]) * solution.row(step);
  }
  return added;
}

} // namespace

std::vector<IndexWeights> cluster_light_patches(const World& world, const SurfaceMesh& mesh,
                                                std::span<const float> masses, std::size_t count) {
  std::vector<PatchPlace> places;
  for (std::uint32_t vertex = 0; vertex < mesh.vertex_count(); ++vertex) {
    const glm::vec3 position = mesh.positions[vertex] / std::max(world.size, 1e-9F);
    const glm::vec3 normal = normal_distance * world.normals[mesh.weld.representative(vertex)];
    places.push_back({position.x, position.y, position.z, normal.x, normal.y, normal.z});
  }
  const std::vector<PatchPlace> centres = patch_centres(places, masses, count);
  std::vector<IndexWeights> weights(places.size());
  if (centres.size() <= patches_per_vertex)
    return weights;
  for_each_index(places.size(), [&](std::uint32_t vertex) {
    // Each weight falls to 0 where another patch becomes as near, so the blend is continuous.
    auto nearest = nearest_centres(centres, places[vertex], patches_per_vertex + 1);
    const float least = 1.0F / (nearest.back().first + 1e-4F);
    nearest.pop_back();
    for (auto& [weight, patch] : nearest)
      weight = 1.0F / (weight + 1e-4F) - least + 1e-6F;
    weights[vertex] = round_weights(std::move(nearest), patch_weight_step);
  });
  return weights;
}

void fit_light_patches(const SurfaceMesh& mesh, std::span<const LightPose> poses,
                       std::span<const LightTerms> terms, std::span<const IndexWeights> weights,
                       std::span<FittedPatch> patches) {
  Eigen::MatrixXf inputs(poses.size(), patches.size());
  for (int patch = 0; patch < inputs.cols(); ++patch) {
    for (int pose = 0; pose < inputs.rows(); ++pose)
      inputs(pose, patch) = poses[pose].patch_sums[patch] / std::max(patches[patch].total, 1.0F);
    patches[patch].mean = inputs.col(patch).mean();
    inputs.col(patch).array() -= patches[patch].mean;
  }
  std::vector<OpennessRows> added(patches.size(), OpennessRows::Zero(inputs.rows(), GLOAM_TERMS));
  // Patches overlap, so each round fits what the others left in the round before.
  for (int round = 0; round < patch_rounds; ++round) {
    const std::vector<PatchErrors> errors = patch_errors(mesh, poses, terms, weights, added);
    for_each_chunk(patches.size(), 1, [&](std::uint32_t patch, std::uint32_t /*end*/) {
      added[patch] = regress_patch(inputs, errors[patch], patches[patch]);
    });
  }
}

} // namespace gloam
