#pragma once

#include <baker/visible_error.hpp>
#include <program/arguments.hpp>

#include <filesystem>

namespace gloam::cli {

/// From the front, round the surface that changes, unless the flags say otherwise.
[[nodiscard]] OrthographicView picture_view(const Character& character, const VisibleError& error,
                                            const program::Arguments& arguments);

/// The sRGB colour of a pixel of a square, from 0 to 1, or nothing for the background.
using SquareColor = std::function<std::optional<glm::vec3>(std::size_t square, std::size_t pixel)>;

/// A PNG file of `count` squares side by side.
void write_squares(std::size_t count, int side, const SquareColor& color_at,
                   const std::filesystem::path& path);

/// Three squares side by side: what is drawn, the truth, and their difference. That is white where
/// they agree, blue where the bake is too dark and red where it is too bright.
void write_picture(std::span<const std::optional<PixelValues>> image, int side,
                   const std::filesystem::path& path);

} // namespace gloam::cli
