#pragma once

#include "lists.hpp"

#include <glm/vec3.hpp>

namespace gloam {

/// The rays that every site casts, about +Z: even in density by cosine, so that all count alike.
/// The first `probe_count` are an even subset, with one within two steps of every ray.
struct Lattice {
  struct Spoke {
    glm::vec3 direction;
    float length;
    std::uint32_t rank; ///< Along the spiral, from the pole to the horizon.
  };

  std::vector<Spoke> spokes;
  Lists neighbours; ///< One step from each ray: its six nearest, or fewer at the horizon.
  std::uint32_t probe_count = 0;

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(spokes.size()); }
};

/// With a `falloff`, lengths vary so that (1 - t / length)^falloff of the rays reach as far as t.
[[nodiscard]] Lattice make_lattice(std::uint32_t rays, float length, double falloff);

} // namespace gloam
