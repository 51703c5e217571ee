#pragma once

#include "options.hpp"

namespace gloam::view {

using Points = std::vector<glm::dvec3>;

/// The posed vertices of the whole character, or of a part: a mesh, or a node with its descendants
/// and the vertices skinned to them. Throws if there is no such part.
[[nodiscard]] Points points_of(const Character& character, const Pose& pose,
                               const std::optional<std::string>& part);

/// The posed vertices that some target clearly moves: on most characters, the face.
[[nodiscard]] Points points_with_targets(const Character& character, const Pose& pose);

/// A camera that frames all of `points`, unless `framing` overrides it. `aspect` is W / H.
[[nodiscard]] Camera fit_camera(const Points& points, const Framing& framing, double aspect);

/// The unit vector from the look-at point to the eye, for Framing::orbit.
[[nodiscard]] glm::dvec3 orbit_direction(glm::dvec2 degrees);

} // namespace gloam::view
