#pragma once

#include "reference/pixels.hpp"

#include <gloam/document.hpp>

#include <filesystem>

namespace gloam {

struct TimedBake {
  Occlusion occlusion;  ///< As it is read back from a file.
  double seconds = 0.0; ///< Of processor time.
  std::uintmax_t bytes = 0;
};

/// Also saves the bake as `name`.glb in the current folder, to look at.
[[nodiscard]] TimedBake timed_bake(Document& document, const BakeSettings& settings,
                                   const std::string& name);

/// The error of each bake in each view of one pose: [view][bake].
using ViewErrors = std::vector<std::vector<textbook::PixelError>>;

[[nodiscard]] ViewErrors view_errors(const Character& character, const Pose& pose,
                                     std::span<const textbook::View> views,
                                     std::span<const Occlusion* const> bakes);

/// The error of each bake over all views and poses.
[[nodiscard]] std::vector<double> overall_errors(const Character& character,
                                                 std::span<const Pose> poses,
                                                 std::span<const textbook::View> views,
                                                 std::span<const Occlusion* const> bakes);

// Each prints one table of docs/visible-fit.md or docs/joints.md.
void measure_face(const std::filesystem::path& assets, const std::string& name);
void measure_still_models(const std::filesystem::path& assets);
void measure_scaling();
void measure_contacts(const std::filesystem::path& file);
void measure_body(const std::filesystem::path& assets, const std::string& name);

} // namespace gloam
