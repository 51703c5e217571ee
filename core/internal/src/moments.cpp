#include <internal/moments.hpp>

namespace gloam {
namespace {

// The factors that make the real spherical harmonics orthonormal.
constexpr float constant_band = 0.28209479F; // sqrt(1 / 4 pi)
constexpr float linear_band = 0.48860251F;   // sqrt(3 / 4 pi)
constexpr float product_band = 1.09254843F;  // sqrt(15 / 4 pi)
constexpr float zonal_band = 0.31539157F;    // sqrt(5 / 16 pi)

} // namespace

Harmonics harmonics_of(const Moments& moments) {
  const glm::mat3& m = moments.second;
  return {constant_band * moments.open,
          linear_band * moments.first.y,
          linear_band * moments.first.z,
          linear_band * moments.first.x,
          product_band * m[0][1],
          product_band * m[1][2],
          zonal_band * (3 * m[2][2] - moments.open),
          product_band * m[0][2],
          product_band / 2 * (m[0][0] - m[1][1])};
}

Moments moments_of(const Harmonics& harmonics) {
  const float open = harmonics[0] / constant_band;
  const float xy = harmonics[4] / product_band;
  const float yz = harmonics[5] / product_band;
  const float xz = harmonics[7] / product_band;
  const float zz = (harmonics[6] / zonal_band + open) / 3;
  // Directions have unit length, so xx + yy + zz = open.
  const float xx = (open - zz) / 2 + harmonics[8] / product_band;
  const float yy = open - zz - xx;
  return {open,
          glm::vec3(harmonics[3], harmonics[1], harmonics[2]) / linear_band,
          {xx, xy, xz, xy, yy, yz, xz, yz, zz}};
}

} // namespace gloam
