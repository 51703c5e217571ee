#pragma once

#include "options.hpp"

namespace gloam::view {

using Points = std::vector<glm::dvec3>;

/// The posed vertices of the whole character, or of a part: a mesh, or a node with all that hangs
/// from it, skinned vertices included. Throws if there is no such part.
[[nodiscard]] Points points_of(const Character& character, const Pose& pose,
                               const std::optional<std::string>& part);

/// The posed vertices that some target clearly moves: on most characters, the face.
[[nodiscard]] Points points_with_targets(const Character& character, const Pose& pose);

/// A camera that sees all of `points`, except as `framing` places it itself. `aspect` is W / H.
[[nodiscard]] Camera fit_camera(const Points& points, const Framing& framing, double aspect);

/// The unit vector from what is looked at to the eye, for Framing::orbit.
[[nodiscard]] glm::dvec3 orbit_direction(glm::dvec2 degrees);

} // namespace gloam::view
