#pragma once

#include "scene/posed_scene.hpp"

namespace gloam {

/// Whether a point is inside other geometry: of a few rays of any length none escapes, and at least
/// half strike the back of a triangle. A point in a hollow, such as a shut mouth, sees fronts.
[[nodiscard]] bool is_buried(const PosedScene& scene, const Point& point);

} // namespace gloam
