// A Fibonacci spiral on the unit disc (Vogel), raised to the hemisphere (Malley's method).
#include "rays/lattice.hpp"

#include <glm/geometric.hpp>
#include <glm/vec2.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <tuple>
#include <utility>

namespace gloam {
namespace {

std::vector<Lattice::Spoke> spiral(std::uint32_t rays, float length, double falloff) {
  std::vector<Lattice::Spoke> spokes;
  for (std::uint32_t rank = 0; rank < rays; ++rank) {
    const double area = (rank + 0.5) / rays;
    const double angle = 2 * std::numbers::pi * std::fmod(rank * std::numbers::phi, 1.0);
    const double chance = std::fmod((rank + 0.5) * (std::numbers::sqrt2 - 1), 1.0);
    const double reach = falloff > 0.0 ? 1.0 - std::pow(chance, 1.0 / falloff) : 1.0;
    spokes.push_back({{std::sqrt(area) * std::cos(angle), std::sqrt(area) * std::sin(angle),
                       std::sqrt(1.0 - area)},
                      static_cast<float>(length * reach),
                      rank});
  }
  return spokes;
}

/// On the spiral, a point's neighbours are a Fibonacci number of ranks away.
Lists spiral_neighbours(const std::vector<Lattice::Spoke>& spokes) {
  // The sixth nearest is at most 1.42 times the side of a ray's share of the disc away.
  const double step = 1.45 * std::sqrt(std::numbers::pi / spokes.size());
  return {spokes.size(), [&](const auto& add) {
            for (std::uint32_t rank = 0; rank < spokes.size(); ++rank) {
              for (std::uint32_t gap = 1, next = 2; rank + gap < spokes.size();
                   gap = std::exchange(next, gap + next)) {
                const glm::vec2 apart = spokes[rank].direction - spokes[rank + gap].direction;
                if (glm::length(apart) < step) {
                  add(rank, rank + gap);
                  add(rank + gap, rank);
                }
              }
            }
          }};
}

/// From the horizon inward, since that is where a blocker first shows.
std::vector<bool> choose_probes(const Lists& neighbours) {
  std::vector<bool> probes(neighbours.size());
  std::vector<bool> covered(neighbours.size());
  for (std::size_t rank = neighbours.size(); rank-- > 0;) {
    if (covered[rank])
      continue;
    probes[rank] = true;
    for (const std::uint32_t near : neighbours[rank]) {
      covered[near] = true;
      for (const std::uint32_t further : neighbours[near])
        covered[further] = true;
    }
  }
  return probes;
}

/// A position along the Z-order curve. Rays that are near in it visit the same boxes of a tree.
std::uint32_t z_order(glm::vec3 direction) {
  const glm::uvec2 cell((glm::vec2(direction) + 1.0F) * 511.9F);
  std::uint32_t code = 0;
  for (std::uint32_t bit = 0; bit < 10; ++bit)
    code |= (cell.x >> bit & 1U) << (2 * bit) | (cell.y >> bit & 1U) << (2 * bit + 1);
  return code;
}

} // namespace

Lattice make_lattice(std::uint32_t rays, float length, double falloff) {
  Lattice lattice;
  lattice.spokes = spiral(rays, length, falloff);
  const Lists neighbours = spiral_neighbours(lattice.spokes);
  const std::vector<bool> probes = choose_probes(neighbours);
  lattice.probe_count = static_cast<std::uint32_t>(std::count(probes.begin(), probes.end(), true));
  std::ranges::sort(lattice.spokes, {}, [&](const Lattice::Spoke& spoke) {
    return std::tuple(!probes[spoke.rank], z_order(spoke.direction), spoke.rank);
  });

  std::vector<std::uint32_t> ray_of_rank(rays);
  for (std::uint32_t ray = 0; ray < rays; ++ray)
    ray_of_rank[lattice.spokes[ray].rank] = ray;
  lattice.neighbours = Lists(rays, [&](const auto& add) {
    for (std::uint32_t rank = 0; rank < rays; ++rank)
      for (const std::uint32_t neighbour : neighbours[rank])
        add(ray_of_rank[rank], ray_of_rank[neighbour]);
  });
  return lattice;
}

} // namespace gloam
