#pragma once

#include <gloam/material.hpp>

#include <glm/vec2.hpp>
#include <imgui.h>

#include <string_view>

namespace gloam::view {

/// Adds the viewer's font, `height` pixels tall, with the glyphs of `text` as well as Latin-1.
ImFont* add_font(ImFontAtlas& atlas, float height, const std::string& text = "");

/// Draws `text` on a dark background at the bottom of an image, shrunk to fit if necessary.
void label_picture(Pixels& picture, std::string_view text);

} // namespace gloam::view
