// A Fibonacci spiral on the unit disc (Vogel), projected up to the hemisphere (Malley's method).
#include "rays/lattice.hpp"

#include <glm/geometric.hpp>
#include <glm/vec2.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace gloam {
namespace {

/// In ray spacings. It takes in the diagonal neighbours where the spiral is locally a square grid
/// (1.41), and excludes the second ring where it is hexagonal (1.86).
constexpr double neighbour_radius = 1.5;
/// The resolution of the lookup grid. With cells this small, the rays nearest to a cell's centre
/// are good for any direction in the cell.
constexpr int cells_per_spacing = 3;
/// In cells. Two ray spacings, so that cells at the disc's rim also find two rays.
constexpr int cell_search_radius = 2 * cells_per_spacing;
/// Bits per axis of the Morton code: 1024 x 1024 cells separate the 65536 rays that are allowed.
constexpr std::uint32_t morton_bits = 10;
/// Maps [0, 2] to just under 2^morton_bits.
constexpr float morton_scale = 511.9F;
/// Ray lengths follow the Kronecker sequence of this prime's square root. Neither the spiral
/// (sqrt 5) nor the alpha test (primes to 53) uses it, so the three are uncorrelated.
constexpr double falloff_prime = 61.0;

/// The mean distance between rays on the disc: the square root of the area per ray.
double spacing_of(std::size_t rays) {
  return std::sqrt(std::numbers::pi / rays);
}

/// Keeps the `Count` nearest of the candidate rays.
template <std::size_t Count>
struct NearestRays {
  std::array<std::uint16_t, Count> rays{};
  std::array<double, Count> distances{};

  explicit NearestRays(std::uint16_t filler, double limit) {
    rays.fill(filler);
    distances.fill(limit);
  }

  void consider(std::uint32_t ray, double distance) {
    const auto farthest = std::ranges::max_element(distances);
    if (distance < *farthest) {
      *farthest = distance;
      rays[farthest - distances.begin()] = static_cast<std::uint16_t>(ray);
    }
  }
};

/// On the spiral, a ray's neighbours are a Fibonacci number of ranks away.
void find_neighbours(Lattice& lattice) {
  const std::uint32_t count = lattice.size();
  std::vector<std::uint32_t> ray_of_rank(count);
  for (std::uint32_t ray = 0; ray < count; ++ray)
    ray_of_rank[lattice.samples[ray].rank] = ray;
  for (std::uint32_t ray = 0; ray < count; ++ray) {
    const Lattice::SampleDirection& sample = lattice.samples[ray];
    NearestRays<6> nearest(ray, neighbour_radius * spacing_of(count));
    for (std::uint32_t gap = 1, next = 2; gap < count; gap = std::exchange(next, gap + next)) {
      for (const std::uint32_t rank : {sample.rank - gap, sample.rank + gap}) {
        if (rank >= count) // Also catches unsigned wraparound.
          continue;
        const glm::vec2 apart = lattice.samples[ray_of_rank[rank]].direction - sample.direction;
        nearest.consider(ray_of_rank[rank], glm::length(apart));
      }
    }
    lattice.neighbours.push_back(nearest.rays);
  }
}

void fill_grid(Lattice& lattice) {
  const int side = static_cast<int>(std::ceil(2 * cells_per_spacing / spacing_of(lattice.size())));
  std::vector<NearestRays<2>> cells(side * side, NearestRays<2>(0, side));
  for (std::uint32_t ray = 0; ray < lattice.size(); ++ray) {
    const glm::dvec2 centre = (glm::dvec2(lattice.samples[ray].direction) + 1.0) * (side / 2.0);
    const glm::ivec2 low = glm::max(glm::ivec2(centre) - cell_search_radius, 0);
    const glm::ivec2 high = glm::min(glm::ivec2(centre) + cell_search_radius, side - 1);
    for (int y = low.y; y <= high.y; ++y)
      for (int x = low.x; x <= high.x; ++x)
        cells[y * side + x].consider(ray, glm::distance(glm::dvec2(x, y) + 0.5, centre));
  }
  lattice.grid_side = side;
  for (const NearestRays<2>& cell : cells)
    lattice.cells.push_back(cell.rays);
}

std::uint32_t morton_code(glm::vec3 direction) {
  const glm::uvec2 cell((glm::vec2(direction) + 1.0F) * morton_scale);
  std::uint32_t code = 0;
  for (std::uint32_t bit = 0; bit < morton_bits; ++bit)
    code |= (cell.x >> bit & 1U) << (2 * bit) | (cell.y >> bit & 1U) << (2 * bit + 1);
  return code;
}

} // namespace

std::vector<Lattice::SampleDirection> spiral_directions(std::uint32_t rays, float length,
                                                        double falloff, double jitter) {
  std::vector<Lattice::SampleDirection> samples;
  for (std::uint32_t rank = 0; rank < rays; ++rank) {
    const double area = (rank + jitter) / rays;
    const double angle = 2 * std::numbers::pi * std::fmod(rank * std::numbers::phi, 1.0);
    const double uniform = std::fmod((rank + jitter) * std::sqrt(falloff_prime), 1.0);
    const double length_scale = falloff > 0.0 ? 1.0 - std::pow(uniform, 1.0 / falloff) : 1.0;
    samples.push_back({{std::sqrt(area) * std::cos(angle), std::sqrt(area) * std::sin(angle),
                        std::sqrt(1.0 - area)},
                       static_cast<float>(length * length_scale),
                       rank});
  }
  return samples;
}

Lattice make_lattice(std::uint32_t rays, float length, double falloff) {
  Lattice lattice;
  lattice.samples = spiral_directions(rays, length, falloff, 0.5);
  std::ranges::sort(lattice.samples, {}, [](const Lattice::SampleDirection& sample) {
    return std::pair(morton_code(sample.direction), sample.rank);
  });
  find_neighbours(lattice);
  fill_grid(lattice);
  return lattice;
}

} // namespace gloam
