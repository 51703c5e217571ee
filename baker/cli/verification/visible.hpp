#pragma once

#include "json.hpp"

#include <program/arguments.hpp>

#include <gloam/occlusion.hpp>

namespace gloam::cli {

/// `flags` followed by --visible, and those of its picture.
[[nodiscard]] std::vector<program::Flag> with_visible_flags(std::vector<program::Flag> flags);

/// Whether to measure the visible error: the flags ask for it, or the bake was fitted to it, which
/// leaves the values of hidden vertices free. Throws if the flags do not go together.
[[nodiscard]] bool wants_visible_error(const Occlusion& occlusion,
                                       const program::Arguments& arguments);

struct Verdict {
  Json report = Json::object();
  double worst_rms = 0.0; ///< Of all that is stored, in one pose.
  bool stale = false;
};

/// Measures the visible error in each pose, and writes the picture and the model that were asked
/// for.
[[nodiscard]] Verdict verify_visible(const Character& character, const Occlusion& occlusion,
                                     const std::vector<Pose>& poses, const BakeSettings& settings,
                                     const program::Arguments& arguments);

void print_visible_errors(const Json& report);

} // namespace gloam::cli
