#include "verification/picture.hpp"

#include "verification/accuracy.hpp"

#include <internal/files.hpp>
#include <program/text.hpp>

#include <cmath>

namespace gloam::cli {
namespace {

glm::vec3 occlusion_grey(float occlusion) {
  return glm::vec3(std::pow(occlusion, 1.0F / 2.2F));
}

glm::vec3 difference_colour(float difference) {
  const glm::vec3 full =
      difference < 0.0F ? glm::vec3(0.1F, 0.25F, 0.85F) : glm::vec3(0.85F, 0.1F, 0.1F);
  return glm::mix(glm::vec3(1.0F), full, std::min(std::abs(difference) / red_error, 1.0F));
}

} // namespace

OrthographicView picture_view(const Character& character, const VisibleError& error,
                              const program::Arguments& arguments) {
  OrthographicView view{.centre = error.changed_centre,
                        .toward_eye = character.forward,
                        .width = arguments.number("width").value_or(2.1 * error.changed_radius)};
  if (arguments.has("width") && view.width <= 0.0)
    throw Error(ErrorKind::argument, "--width must be more than 0");
  if (const auto text = arguments.text("look-at")) {
    const std::vector<double> point = program::parse_numbers(*text, 3, "--look-at");
    view.centre = {point[0], point[1], point[2]};
  }
  if (const auto text = arguments.text("orbit")) {
    const std::vector<double> degrees = program::parse_numbers(*text, 2, "--orbit");
    const glm::dvec3 up(0.0, 1.0, 0.0);
    const double pitch = glm::radians(degrees[1]);
    view.toward_eye =
        glm::angleAxis(glm::radians(degrees[0]), up) * view.toward_eye * std::cos(pitch) +
        up * std::sin(pitch);
  }
  return view;
}

void write_squares(std::size_t count, int side, const SquareColor& color_at,
                   const std::filesystem::path& path) {
  const glm::vec3 background(0.16F, 0.18F, 0.24F);
  Pixels pixels{static_cast<int>(count) * side, side};
  for (int row = 0; row < side; ++row) {
    for (int column = 0; column < pixels.width; ++column) {
      const glm::vec3 colour =
          color_at(column / side, row * side + column % side).value_or(background);
      for (const float channel : {colour.r, colour.g, colour.b, 1.0F})
        pixels.rgba.push_back(static_cast<std::uint8_t>(std::lround(255.0F * channel)));
    }
  }
  const std::vector<std::byte> png = encode_png(pixels).bytes;
  write_file(path, std::string_view(reinterpret_cast<const char*>(png.data()), png.size()));
}

void write_picture(std::span<const std::optional<PixelValues>> image, int side,
                   const std::filesystem::path& path) {
  const auto color_at = [&](std::size_t square, std::size_t pixel) -> std::optional<glm::vec3> {
    const std::optional<PixelValues>& values = image[pixel];
    if (!values)
      return std::nullopt;
    return square == 0   ? occlusion_grey(values->drawn)
           : square == 1 ? occlusion_grey(values->truth)
                         : difference_colour(values->drawn - values->truth);
  };
  write_squares(3, side, color_at, path);
}

} // namespace gloam::cli
