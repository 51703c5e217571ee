#pragma once

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include <array>
#include <cstdint>
#include <vector>

namespace gloam {

/// The sample directions that all hemispheres share, about +Z. They are cosine-weighted, so every
/// ray has the same weight.
struct Lattice {
  struct SampleDirection {
    glm::vec3 direction;
    float length;
    std::uint32_t rank; ///< Along the spiral, from the pole to the horizon.
  };

  /// In Morton order, so that every nth sample forms a stratified subset.
  std::vector<SampleDirection> samples;
  /// Each ray's nearest neighbours, padded with the ray itself where there are fewer than six.
  std::vector<std::array<std::uint16_t, 6>> neighbours;
  /// For each cell of a square grid over the disc, the two rays that are nearest.
  std::vector<std::array<std::uint16_t, 2>> cells;
  std::uint32_t grid_side = 0;

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(samples.size()); }

  [[nodiscard]] std::array<std::uint16_t, 2> rays_near(glm::vec3 direction) const {
    const glm::ivec2 cell((glm::vec2(direction) + 1.001F) * (0.499F * grid_side));
    return cells[cell.y * grid_side + cell.x];
  }
};

/// The directions of make_lattice, in the spiral's order. Each lies in a ring of equal area, at
/// `jitter` (0 to 1) of the way across it.
[[nodiscard]] std::vector<Lattice::SampleDirection>
spiral_directions(std::uint32_t rays, float length, double falloff, double jitter);

/// With a `falloff`, ray lengths vary so that a fraction (1 - t / length)^falloff exceeds t.
[[nodiscard]] Lattice make_lattice(std::uint32_t rays, float length, double falloff);

} // namespace gloam
