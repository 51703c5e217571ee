#pragma once

#include <gloam/look.hpp>

/// What the mouse does to a camera. A `drag` is in heights of the picture, right and down.
namespace gloam::view {

void orbit(Camera& camera, glm::dvec2 drag);

/// What is looked at stays under the pointer.
void pan(Camera& camera, glm::dvec2 drag);

/// `steps` of the wheel; positive is closer.
void zoom(Camera& camera, double steps);

} // namespace gloam::view
