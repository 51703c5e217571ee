#pragma once

#include "flatness.hpp"

namespace gloam::subdivision {

/// Cuts a posed cage up as planned, and evaluates its surface: one mesh for each primitive.
[[nodiscard]] std::vector<SmoothMesh> evaluate_plan(const SmoothModel& model,
                                                    const PosedCage& posed, const Plan& plan);

} // namespace gloam::subdivision
