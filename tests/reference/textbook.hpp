#pragma once

#include <gloam/pose.hpp>

#include <functional>

/// The reference tracer, which shares only Embree with the baker. It traces random rays one at a
/// time, and builds a new BVH for each pose. All surfaces are opaque.
namespace gloam::textbook {

struct Options {
  std::uint32_t rays = 256;
  /// Jittered stratified sampling, which converges much faster. Use it for ground truth.
  bool stratified = false;
  std::size_t stride = 1; ///< Traces every nth point only.
  std::uint64_t seed = 0;
  float ray_offset = 3e-6F; ///< As a fraction of the scene's diagonal.
};

struct Place {
  glm::vec3 position;
  glm::vec3 normal;
};

/// The occlusion of the vertices of all surfaces, concatenated.
[[nodiscard]] std::vector<float> trace(const Character& character, const Pose& pose,
                                       const Options& options);

/// For each place, the cosine-weighted mean of visibility x `light(direction)`.
[[nodiscard]] std::vector<float> trace(const Character& character, const Pose& pose,
                                       std::span<const Place> places, const Options& options,
                                       const std::function<float(glm::vec3)>& light = {});

/// The rest pose, then each target at weight 1.
[[nodiscard]] std::vector<Pose> passes_of(const Character& character);

struct Difference {
  double rms = 0.0;
  double largest = 0.0;
};

[[nodiscard]] Difference difference(std::span<const float> values, std::span<const float> truth);

/// Every `stride`th value of all surfaces, to match trace().
[[nodiscard]] std::vector<float> flattened(const std::vector<std::vector<float>>& surfaces,
                                           std::size_t stride = 1);

} // namespace gloam::textbook
