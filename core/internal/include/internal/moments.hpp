#pragma once

#include <gloam/occlusion.hpp>

#include <glm/mat3x3.hpp>
#include <glm/matrix.hpp>

namespace gloam {

/// Moments of visibility: means over all rays, with d an unoccluded ray's direction and 0 for a
/// blocked one. Only `open` is kept unless the bake is directional.
struct Moments {
  float open = 0.0F;      ///< Of 1: the occlusion.
  glm::vec3 first{0.0F};  ///< Of d: the bent normal.
  glm::mat3 second{0.0F}; ///< Of d times its transpose.

  bool operator==(const Moments&) const = default;

  friend Moments operator+(const Moments& a, const Moments& b) {
    return {a.open + b.open, a.first + b.first, a.second + b.second};
  }
  friend Moments operator-(const Moments& a, const Moments& b) {
    return {a.open - b.open, a.first - b.first, a.second - b.second};
  }
  friend Moments operator*(const Moments& a, float factor) {
    return {a.open * factor, a.first * factor, a.second * factor};
  }

  [[nodiscard]] Moments turned(const glm::mat3& rotation) const {
    return {open, rotation * first, rotation * second * glm::transpose(rotation)};
  }
};

/// Of an open sky: the integrals of 1, d and d d^T times cosine / pi.
[[nodiscard]] inline Moments open_sky(glm::vec3 normal) {
  return {1.0F, normal * (2.0F / 3.0F),
          (glm::mat3(1.0F) + glm::outerProduct(normal, normal)) * 0.25F};
}

/// Blends toward the open sky as far as it takes for the occlusion to reach `minimum`.
[[nodiscard]] inline Moments at_least(float minimum, Moments moments, glm::vec3 normal) {
  if (moments.open < minimum) {
    const float share = (minimum - moments.open) / (1.0F - moments.open);
    moments = moments + (open_sky(normal) - moments) * share;
    moments.open = minimum;
  }
  return moments;
}

/// The nine different numbers of the first and second moments: x, y, z, xx, yy, zz, xy, yz, xz.
[[nodiscard]] inline std::array<float, 9> direction_numbers(const Moments& moments) {
  const glm::mat3& second = moments.second;
  return {moments.first.x, moments.first.y, moments.first.z, second[0][0], second[1][1],
          second[2][2],    second[0][1],    second[1][2],    second[0][2]};
}

/// The first three bands are polynomials of the second degree, so each determines the other.
[[nodiscard]] Harmonics harmonics_of(const Moments& moments);
[[nodiscard]] Moments moments_of(const Harmonics& harmonics);

} // namespace gloam
