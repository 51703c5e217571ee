// An MLP with two hidden layers of ReLU units and a linear output for each vertex of a patch, as
// CorrectionNetwork specifies it, and the gradient of its visible error by back-propagation.
#pragma once

#include <baker/training_poses.hpp>

#include <glm/gtc/type_precision.hpp>

#include <array>
#include <bit>
#include <span>

#ifdef __wasm_simd128__
#include <wasm_simd128.h>
#endif

namespace gloam {

inline constexpr std::size_t mlp_units = 32; ///< In each hidden layer.

/// A number for each unit of a layer.
struct alignas(64) UnitRow : std::array<float, mlp_units> {};

#ifdef __wasm_simd128__

// The same sums as below, in the same order. clang leaves those scalar, or calls them.
[[gnu::always_inline]] inline void add_scaled(float factor, const UnitRow& row, UnitRow& sum) {
#pragma unroll
  for (std::size_t unit = 0; unit < mlp_units; unit += 4) {
    const v128_t term = wasm_f32x4_mul(wasm_f32x4_splat(factor), wasm_v128_load(&row[unit]));
    wasm_v128_store(&sum[unit], wasm_f32x4_add(wasm_v128_load(&sum[unit]), term));
  }
}

[[nodiscard, gnu::always_inline]] inline float dot(const UnitRow& a, const UnitRow& b) {
  std::array<v128_t, 2> lanes{};
#pragma unroll
  for (std::size_t unit = 0; unit < mlp_units; unit += 4) {
    const v128_t term = wasm_f32x4_mul(wasm_v128_load(&a[unit]), wasm_v128_load(&b[unit]));
    lanes[unit / 4 % 2] = wasm_f32x4_add(lanes[unit / 4 % 2], term);
  }
  const auto sums = std::bit_cast<std::array<float, 4>>(wasm_f32x4_add(lanes[0], lanes[1]));
  return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

#else

inline void add_scaled(float factor, const UnitRow& __restrict row, UnitRow& __restrict sum) {
  for (std::size_t unit = 0; unit < mlp_units; ++unit)
    sum[unit] += factor * row[unit];
}

/// Summed in eight lanes and then pairwise, which a compiler may turn into vector instructions.
[[nodiscard]] inline float dot(const UnitRow& a, const UnitRow& b) {
  std::array<float, 8> lanes{};
  for (std::size_t first = 0; first < mlp_units; first += lanes.size())
#pragma GCC unroll 1
    for (std::size_t lane = 0; lane < lanes.size(); ++lane)
      lanes[lane] += a[first + lane] * b[first + lane];
  return ((lanes[0] + lanes[4]) + (lanes[2] + lanes[6])) +
         ((lanes[1] + lanes[5]) + (lanes[3] + lanes[7]));
}

#endif

/// The weights of an MLP, or anything of their shape, as rows of one array.
class MlpWeights {
public:
  MlpWeights(std::size_t inputs, std::size_t vertices)
      : inputs_(inputs), rows_(inputs + 1 + mlp_units + 1 + vertices) {}

  [[nodiscard]] std::size_t inputs() const { return inputs_; }
  [[nodiscard]] std::span<UnitRow> rows() { return rows_; }
  [[nodiscard]] std::span<const UnitRow> rows() const { return rows_; }

  // Where each matrix starts. A layer has a row for each of its inputs, and then its bias.
  [[nodiscard]] std::size_t first_bias() const { return inputs_; }
  [[nodiscard]] std::size_t second_layer() const { return inputs_ + 1; }
  [[nodiscard]] std::size_t second_bias() const { return second_layer() + mlp_units; }
  [[nodiscard]] std::size_t output() const { return second_bias() + 1; } ///< A row for each vertex.

private:
  std::size_t inputs_;
  std::vector<UnitRow> rows_;
};

/// A traced point on a triangle of the patch.
struct MlpSample {
  glm::u16vec3 corners{}; ///< Into the patch's vertices.
  glm::vec3 barycentric{};
  glm::vec3 uncorrected{}; ///< At the corners, before the clamp.
  float value = 0.0F;
  float weight = 0.0F;
};

/// Some samples of one pose.
struct MlpExample {
  PoseInputs inputs{};    ///< Into the patch's inputs.
  PoseInputs reference{}; ///< Those of the pose in which the correction is 0.
  std::vector<MlpSample> samples{};
};

[[nodiscard]] UnitRow last_hidden_layer(const MlpWeights& weights, const PoseInputs& inputs);

/// The last hidden layer, less that of the reference. A vertex's correction is its output row dot
/// this.
[[nodiscard]] UnitRow output_features(const MlpWeights& weights, const MlpExample& example);

/// Returns half the weighted sum of the examples' squared errors, and adds its gradient to
/// `gradient`. One term is not the true gradient: a value that the clamp holds is still pulled back
/// toward [0, 1] if that would lessen the error, or it would be stuck for good.
double accumulate_gradient(const MlpWeights& weights, std::span<const MlpExample* const> examples,
                           MlpWeights& gradient);

} // namespace gloam
