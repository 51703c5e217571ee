#pragma once

#include "samples/sample_set.hpp"

namespace gloam {

/// The linear map from a table of rest values and deltas to the values drawn at a set of samples,
/// and its transpose. The table has a column for each target, and a last one for the rest value.
class LinearModel {
public:
  /// Keeps `mesh` and `samples`. Those of the base pose count `rest_weight` times.
  LinearModel(const SurfaceMesh& mesh, const SampleSet& samples, std::size_t columns,
              float rest_weight);

  /// One channel of each sample, in this model's order.
  [[nodiscard]] std::vector<float> gather(std::size_t channel) const;

  /// For each sample, its weight x (the drawn value - its entry in `values`, if that is not empty).
  [[nodiscard]] std::vector<float> weighted_residuals(const VertexTable& x,
                                                      std::span<const float> values) const;

  /// Adds one vertex's row of the transpose times `residuals`.
  void add_transposed(std::uint32_t vertex, std::span<const float> residuals,
                      std::span<float> row) const;

  /// Adds one vertex's row of the normal equations' diagonal.
  void add_diagonal(std::uint32_t vertex, std::span<float> row) const;

  /// With one target at 1 a plain bake is at its best, and a fit should not be much worse. So this
  /// gives each such pose more weight, the more error `x` has added to it.
  void favour_spoiled_singles(const VertexTable& x);

  /// Likewise for the base pose, vertex by vertex, since no correction can mend that pose later.
  void favour_spoiled_rest(const VertexTable& x);

  [[nodiscard]] std::size_t pose_count() const { return inputs_.size(); }

  [[nodiscard]] float importance(std::uint32_t pose) const {
    return samples_.poses()[pose].pose.importance;
  }

  /// A pose's weights, and a constant 1 for the rest column.
  [[nodiscard]] const PoseInputs& inputs(std::uint32_t pose) const { return inputs_[pose]; }

  [[nodiscard]] float blend(std::span<const float> row, std::uint32_t pose) const {
    float sum = 0.0F;
    for (const auto& [column, value] : inputs_[pose])
      sum += value * row[column];
    return sum;
  }

private:
  struct Observation {
    std::uint32_t pose = 0;
    std::uint32_t index = 0; ///< Into the pose's samples.
    glm::vec3 barycentric{};
    float weight = 0.0F;
  };

  template <typename Visit>
  void for_each_observation_at(std::uint32_t vertex, const Visit& visit) const;

  const SurfaceMesh& mesh_;
  const SampleSet& samples_;
  float rest_weight_;
  std::vector<PoseInputs> inputs_;
  std::vector<Observation> observations_; ///< Triangle by triangle.
  std::vector<std::size_t> starts_;       ///< Each triangle's first observation, and then the end.
};

} // namespace gloam
