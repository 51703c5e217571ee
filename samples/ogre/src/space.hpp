#pragma once

#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/gtc/quaternion.hpp>
#include <glm/trigonometric.hpp>

#include <array>
#include <numbers>

namespace gloam::ogre {

/// In metres. Doubles, so that the floats that come out are the same on every machine.
using Point = glm::dvec3;

constexpr double pi = std::numbers::pi;
constexpr Point x_axis{1, 0, 0};
constexpr Point y_axis{0, 1, 0};
constexpr Point z_axis{0, 0, 1};

/// The sign of x on each side of the ogre. Symmetric parts are described on the left.
constexpr int left = 1;
constexpr int right = -1;
inline constexpr std::array both_sides{left, right};

[[nodiscard]] inline Point on_side(double side, const Point& point) {
  return {side * point.x, point.y, point.z};
}

[[nodiscard]] inline Point on_left(const Point& point) {
  return {std::abs(point.x), point.y, point.z};
}

/// Rises smoothly from 0 at `from` to 1 at `to`, whichever is the greater.
[[nodiscard]] inline double ramp(double from, double to, double value) {
  const double t = glm::clamp((value - from) / (to - from), 0.0, 1.0);
  return t * t * (3 - 2 * t);
}

/// An ellipsoidal falloff, for sculpting and painting.
struct Brush {
  Point centre;
  Point radii;

  /// 1 at the centre, falling smoothly to 0 at the rim.
  [[nodiscard]] double operator()(const Point& point) const {
    const Point offset = (point - centre) / radii;
    const double inside = std::max(0.0, 1 - glm::dot(offset, offset));
    return inside * inside;
  }
};

[[nodiscard]] inline glm::dquat axis_angle(double degrees, const Point& axis) {
  return glm::angleAxis(glm::radians(degrees), axis);
}

/// A point of the unit circle, pushed out toward the square as `exponent` rises above 2.
[[nodiscard]] inline glm::dvec2 squircle(double angle, double exponent) {
  const glm::dvec2 ray(std::cos(angle), std::sin(angle));
  return ray / std::pow(std::pow(std::abs(ray.x), exponent) + std::pow(std::abs(ray.y), exponent),
                        1 / exponent);
}

} // namespace gloam::ogre
