#pragma once

#include "verification/visible.hpp"

#include <gloam/panorama.hpp>

namespace gloam::cli {

/// Measures the lit error in each pose: the RMS difference over the pixels, in 8-bit sRGB levels,
/// between the character as drawn under `sky` and as path-traced. Writes the picture that was asked
/// for.
[[nodiscard]] Verdict verify_lit(const Character& character, const Occlusion& occlusion,
                                 const std::vector<Pose>& poses, const BakeSettings& settings,
                                 const Panorama& sky, const program::Arguments& arguments);

void print_lit_errors(const Json& report);

} // namespace gloam::cli
