#include "linear/linear_model.hpp"

#include "parallel.hpp"

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

/// A single target's RMS error may grow by this much over the surface that it influences. A close
/// view of it then stays within about 0.02 of the plain bake.
constexpr float allowed_added_error = 0.012F;
constexpr float max_single_factor = 4.0F; ///< In one round.

/// At rest the same holds round each vertex, so that a small part in plain view cannot be spoiled.
constexpr float allowed_added_rest_error = 0.04F;
constexpr float max_rest_factor = 16.0F;

/// Weighted sums of squared errors, less the noise.
struct SingleErrors {
  double weight = 0.0;
  double fitted = 0.0;
  double plain = 0.0;

  [[nodiscard]] double added_rms() const {
    const auto rms = [&](double sum) { return sum > 0.0 ? std::sqrt(sum / weight) : 0.0; };
    return std::max(rms(fitted) - rms(plain), 0.0);
  }
};

} // namespace

LinearModel::LinearModel(const SurfaceMesh& mesh, const SampleSet& samples, std::size_t columns,
                         float rest_weight)
    : mesh_(mesh), samples_(samples), rest_weight_(rest_weight),
      starts_(mesh.triangles.size() + 1) {
  const std::span<const SampledPose> poses = samples.poses();
  for (const SampledPose& pose : poses) {
    inputs_.push_back(pose.pose.inputs);
    inputs_.back().push_back({static_cast<std::uint32_t>(columns - 1), 1.0F});
    for (const SurfaceSample& sample : pose.samples)
      ++starts_[sample.triangle + 1];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  // Poses with equally many inputs stand together, so that the processor predicts the loops.
  std::vector<std::uint32_t> order(poses.size());
  std::iota(order.begin(), order.end(), 0U);
  std::ranges::sort(order, {},
                    [&](std::uint32_t pose) { return std::pair(inputs_[pose].size(), pose); });
  observations_.resize(starts_.back());
  std::vector<std::size_t> next = starts_;
  for (const std::uint32_t pose : order) {
    for (std::uint32_t index = 0; index < poses[pose].samples.size(); ++index) {
      const SurfaceSample& sample = poses[pose].samples[index];
      observations_[next[sample.triangle]++] = {
          pose, index, sample.barycentric(),
          samples.weight(sample) * (poses[pose].pose.inputs.empty() ? rest_weight : 1.0F)};
    }
  }
}

std::vector<float> LinearModel::gather(std::size_t channel) const {
  std::vector<float> values(observations_.size());
  for_each_index(values.size(), [&](std::uint32_t index) {
    const Observation& observation = observations_[index];
    values[index] = samples_.poses()[observation.pose].value(observation.index, channel);
  });
  return values;
}

std::vector<float> LinearModel::weighted_residuals(const VertexTable& x,
                                                   std::span<const float> values) const {
  std::vector<float> residuals(observations_.size());
  for_each_index(mesh_.triangles.size(), [&](std::uint32_t triangle) {
    const glm::uvec3 corners = mesh_.triangles[triangle];
    const std::array rows{x[corners.x].data(), x[corners.y].data(), x[corners.z].data()};
    for (std::size_t index = starts_[triangle]; index < starts_[triangle + 1]; ++index) {
      const Observation& observation = observations_[index];
      glm::vec3 blends(0.0F);
      for (const auto& [column, value] : inputs_[observation.pose])
        blends += value * glm::vec3(rows[0][column], rows[1][column], rows[2][column]);
      const float traced = values.empty() ? 0.0F : values[index];
      residuals[index] = observation.weight * (glm::dot(blends, observation.barycentric) - traced);
    }
  });
  return residuals;
}

/// Calls `visit(index, share)` with each observation on a vertex's triangles, and the vertex's
/// barycentric weight in it.
template <typename Visit>
void LinearModel::for_each_observation_at(std::uint32_t vertex, const Visit& visit) const {
  for (const std::uint32_t triangle : mesh_.triangles_at[vertex]) {
    const glm::vec3 own(glm::equal(mesh_.triangles[triangle], glm::uvec3(vertex)));
    for (std::size_t index = starts_[triangle]; index < starts_[triangle + 1]; ++index)
      visit(index, glm::dot(own, observations_[index].barycentric));
  }
}

void LinearModel::add_transposed(std::uint32_t vertex, std::span<const float> residuals,
                                 std::span<float> row) const {
  for_each_observation_at(vertex, [&](std::size_t index, float share) {
    const float factor = share * residuals[index];
    for (const auto& [column, value] : inputs_[observations_[index].pose])
      row[column] += factor * value;
  });
}

void LinearModel::add_diagonal(std::uint32_t vertex, std::span<float> row) const {
  for_each_observation_at(vertex, [&](std::size_t index, float share) {
    for (const auto& [column, value] : inputs_[observations_[index].pose])
      row[column] += observations_[index].weight * share * share * value * value;
  });
}

void LinearModel::favour_spoiled_rest(const VertexTable& x) {
  const auto is_rest = [&](std::uint32_t pose) { return inputs_[pose].size() == 1; };
  float rest_importance = 0.0F;
  float all_importance = 0.0F;
  for (std::uint32_t pose = 0; pose < inputs_.size(); ++pose) {
    rest_importance += is_rest(pose) ? importance(pose) : 0.0F;
    all_importance += importance(pose);
  }
  std::vector<float> factors(mesh_.vertex_count(), 1.0F);
  for_each_index(factors.size(), [&](std::uint32_t vertex) {
    float added = 0.0F;
    for_each_observation_at(vertex, [&](std::size_t index, float) {
      const Observation& observation = observations_[index];
      if (!is_rest(observation.pose))
        return;
      const SurfaceSample& sample = samples_.poses()[observation.pose].samples[observation.index];
      const glm::uvec3 corners = mesh_.triangles[sample.triangle];
      const glm::vec3 rest(x[corners.x].back(), x[corners.y].back(), x[corners.z].back());
      const float error = glm::dot(rest, observation.barycentric) - sample.value();
      added += samples_.weight(sample) * (error * error - sample.error() * sample.error());
    });
    // What the samples would weigh in plain view. So teeth that barely show at rest may be light.
    float full_weight = 0.0F;
    for (const std::uint32_t triangle : mesh_.triangles_at[vertex])
      full_weight += mesh_.areas[triangle] * rest_importance / all_importance;
    const float allowed = full_weight * allowed_added_rest_error * allowed_added_rest_error;
    if (allowed > 0.0F)
      factors[vertex] = std::clamp(rest_weight_ * added / allowed, 1.0F, max_rest_factor);
  });
  for_each_index(mesh_.triangles.size(), [&](std::uint32_t triangle) {
    const glm::uvec3 corners = mesh_.triangles[triangle];
    const float factor = (factors[corners.x] + factors[corners.y] + factors[corners.z]) / 3;
    for (std::size_t index = starts_[triangle]; index < starts_[triangle + 1]; ++index)
      if (is_rest(observations_[index].pose))
        observations_[index].weight *= factor;
  });
}

void LinearModel::favour_spoiled_singles(const VertexTable& x) {
  const auto is_single = [&](std::uint32_t pose) { return samples_.poses()[pose].pose.is_single; };
  std::vector<SingleErrors> errors(x.columns());
  for (std::uint32_t pose = 0; pose < inputs_.size(); ++pose) {
    if (!is_single(pose))
      continue;
    SingleErrors& sums = errors[inputs_[pose].front().index];
    for (const SurfaceSample& sample : samples_.poses()[pose].samples) {
      const glm::uvec3 corners = mesh_.triangles[sample.triangle];
      const glm::vec3 blends(blend(x[corners.x], pose), blend(x[corners.y], pose),
                             blend(x[corners.z], pose));
      const float error = glm::dot(blends, sample.barycentric()) - sample.value();
      const float weight = samples_.weight(sample);
      sums.weight += weight;
      sums.fitted += weight * (error * error - sample.variance());
      sums.plain += weight * (sample.error() * sample.error() - sample.variance());
    }
  }
  std::vector<float> factors;
  for (const SingleErrors& sums : errors) {
    const auto excess = static_cast<float>(sums.added_rms()) / allowed_added_error;
    factors.push_back(std::clamp(excess * excess, 1.0F, max_single_factor));
  }
  for_each_index(observations_.size(), [&](std::uint32_t index) {
    if (Observation& observation = observations_[index]; is_single(observation.pose))
      observation.weight *= factors[inputs_[observation.pose].front().index];
  });
}

} // namespace gloam
