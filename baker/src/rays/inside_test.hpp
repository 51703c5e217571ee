#pragma once

#include "rays/posed_scene.hpp"

namespace gloam {

/// Whether a point is inside other geometry: none of a few unbounded rays escapes, and at least
/// half hit back faces. From a cavity, such as a closed mouth, they hit front faces.
[[nodiscard]] bool is_buried(const PosedScene& scene, const Point& point);

} // namespace gloam
