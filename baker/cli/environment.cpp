#include "environment.hpp"

#include <internal/light.hpp>
#include <internal/panorama.hpp>
#include <panorama/read_panorama.hpp>
#include <program/run.hpp>

#include <gloam/error.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace gloam::cli {

std::optional<Panorama> read_environment(const program::Arguments& arguments) {
  const std::optional<std::string> path = arguments.text("env");
  if (!path)
    return std::nullopt;
  Panorama panorama = read_panorama(*path);
  const auto bad = std::ranges::count_if(panorama.pixels, [](glm::vec3 pixel) {
    return !std::isfinite(pixel.r) || !std::isfinite(pixel.g) || !std::isfinite(pixel.b);
  });
  if (bad > 0)
    program::warn(
        fmt::format("{}: {} of its pixels are not finite, and count as black", *path, bad));
  panorama = resampled(sanitised(std::move(panorama)), 128, 64);
  if (!(luminance(resampled(panorama, 1, 1).pixels[0]) > 1e-20F))
    throw Error(ErrorKind::argument,
                fmt::format("{}: the panorama is black; give one that has some light", *path));
  return panorama;
}

} // namespace gloam::cli
