#include "navigation.hpp"

#include "framing.hpp"

#include <gloam/renderer.hpp>

#include <algorithm>
#include <cmath>

namespace gloam::view {

void orbit(Camera& camera, glm::dvec2 drag) {
  const glm::dvec3 back = camera.eye - camera.look_at;
  glm::dvec2 angles = glm::degrees(
      glm::dvec2(std::atan2(back.x, back.z), std::atan2(back.y, std::hypot(back.x, back.z))));
  angles += 240.0 * glm::dvec2(-drag.x, drag.y);
  angles.y = std::clamp(angles.y, -89.0, 89.0);
  camera.eye = camera.look_at + glm::length(back) * orbit_direction(angles);
}

void pan(Camera& camera, glm::dvec2 drag) {
  const double height = 2.0 * glm::distance(camera.eye, camera.look_at) *
                        std::tan(glm::radians(camera.field_of_view) / 2.0);
  const glm::dvec3 shift =
      height * glm::dvec3(-drag.x, drag.y, 0.0) * glm::dmat3(view_matrix(camera));
  camera.eye += shift;
  camera.look_at += shift;
}

void zoom(Camera& camera, double steps) {
  const glm::dvec3 back = (camera.eye - camera.look_at) * std::pow(0.88, steps);
  const double distance = glm::length(back);
  if (steps > 0.0 ? distance > 1e-9 * (1.0 + glm::length(camera.look_at)) : distance < 1e12)
    camera.eye = camera.look_at + back;
}

} // namespace gloam::view
