#pragma once

#include "limit_surface.hpp"

namespace gloam::subdivision {

struct Plan {
  Rates rates;
  std::vector<bool> is_visible; ///< For each face.
};

/// Culls the faces against a view, and chooses the tessellation rate of each.
[[nodiscard]] Plan plan_tessellation(const LimitSurface& model, const PosedCage& posed,
                                     const TessellationView& view);

} // namespace gloam::subdivision
