#pragma once

#include "model.hpp"

namespace gloam::view {

using Points = std::vector<glm::dvec3>;

/// The posed vertices of all that is drawn, or of a part: a mesh, or a node with its descendants
/// and the vertices skinned to them. Throws if there is no such part.
[[nodiscard]] Points points_of(const Model& model, const Pose& pose,
                               const std::optional<std::string>& part);

/// The posed vertices that some target clearly moves: on most characters, the face.
[[nodiscard]] Points points_with_targets(const Model& model, const Pose& pose);

/// A camera that frames all of `points`, unless `framing` overrides it. `aspect` is W / H.
[[nodiscard]] Camera fit_camera(const Model& model, const Points& points, const Framing& framing,
                                double aspect);

/// The unit vector from the look-at point to the eye, by degrees from +Z toward +X, and up.
[[nodiscard]] glm::dvec3 orbit_direction(glm::dvec2 degrees);

} // namespace gloam::view
