#pragma once

#include "smooth_model.hpp"

namespace gloam::subdivision {

struct Plan {
  Rates rates;
  std::vector<bool> is_seen; ///< For each face.
};

/// Decides which faces a view may see, and how finely to cut each.
[[nodiscard]] Plan plan_tessellation(const SmoothModel& model, const PosedCage& posed,
                                     const TessellationView& view);

} // namespace gloam::subdivision
