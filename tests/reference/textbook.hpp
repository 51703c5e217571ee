#pragma once

#include <gloam/pose.hpp>

#include <functional>

/// Occlusion the way a textbook would trace it, sharing nothing with the baker but Embree:
/// random rays, one at a time, in a scene built for the one pose. Everything is opaque.
namespace gloam::textbook {

struct Options {
  std::uint32_t rays = 256;
  /// One random ray in each cell of a square grid, which converges much faster. For references.
  bool stratified = false;
  std::size_t stride = 1; ///< Traces only every so many vertices.
  std::uint64_t seed = 0;
  float ray_offset = 3e-6F; ///< How far off the surface rays start, in diagonals of the scene.
};

struct Place {
  glm::vec3 position;
  glm::vec3 normal;
};

/// Of the vertices of all surfaces, one surface after another.
[[nodiscard]] std::vector<float> trace(const Character& character, const Pose& pose,
                                       const Options& options);

/// For each place, the mean over its hemisphere of `light(direction)` where the sky is open.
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
