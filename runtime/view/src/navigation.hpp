#pragma once

#include <gloam/look.hpp>

/// Camera controls. A `drag` is in image heights, right and down.
namespace gloam::view {

void orbit(Camera& camera, glm::dvec2 drag);

/// The look-at point follows the pointer.
void pan(Camera& camera, glm::dvec2 drag);

/// `steps` of the wheel; positive is closer.
void zoom(Camera& camera, double steps);

} // namespace gloam::view
