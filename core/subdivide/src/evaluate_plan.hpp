#pragma once

#include "rates.hpp"

namespace gloam::subdivision {

/// Tessellates a posed cage at the planned rates: one mesh for each primitive.
[[nodiscard]] std::vector<SmoothMesh> evaluate_plan(const LimitSurface& model,
                                                    const PosedCage& posed, const Plan& plan);

} // namespace gloam::subdivision
