#include "noise.hpp"

#include <cstdint>

namespace gloam::ogre {
namespace {

/// From 0 to 1, for a corner of the integer lattice.
double lattice_value(std::uint32_t x, std::uint32_t y, std::uint32_t z) {
  std::uint32_t bits = x * 0x9E3779B1U + y * 0x85EBCA77U + z * 0xC2B2AE3DU;
  bits = (bits ^ bits >> 15U) * 0x2C1B3C6DU;
  bits = (bits ^ bits >> 13U) * 0x297A2D39U;
  return (bits ^ bits >> 16U) * 0x1p-32;
}

/// Truncation rounds down once all is positive, and is much faster than floor().
constexpr double lattice_origin = 4096;

} // namespace

double noise(const Point& place) {
  const Point shifted = place + lattice_origin;
  const glm::uvec3 cell(shifted);
  const Point inside = shifted - Point(cell);
  const Point ease = inside * inside * (3.0 - 2.0 * inside);
  const auto along_x = [&](std::uint32_t y, std::uint32_t z) {
    return glm::mix(lattice_value(cell.x, y, z), lattice_value(cell.x + 1, y, z), ease.x);
  };
  const auto along_y = [&](std::uint32_t z) {
    return glm::mix(along_x(cell.y, z), along_x(cell.y + 1, z), ease.y);
  };
  return 2 * glm::mix(along_y(cell.z), along_y(cell.z + 1), ease.z) - 1;
}

double speckle(const Point& place, double share) {
  const Point shifted = place + lattice_origin;
  const glm::uvec3 cell(shifted);
  const auto random = [&](std::uint32_t draw) {
    return lattice_value(cell.x, cell.y, cell.z + 7919 * draw);
  };
  if (random(0) > share)
    return 0;
  const double radius = 0.2 + 0.25 * random(1);
  const Point centre = radius + (1 - 2 * radius) * Point(random(2), random(3), random(4));
  return ramp(radius, 0, glm::distance(shifted - Point(cell), centre));
}

} // namespace gloam::ogre
