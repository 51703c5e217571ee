#include "labels.hpp"

#include <program/text.hpp>

#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <imgui_internal.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

namespace gloam::view {
namespace {

/// Blends `color`, from 0 to 255, over one pixel.
void blend_pixel(Pixels& picture, glm::ivec2 at, glm::vec3 color, float opacity) {
  if (at.x < 0 || at.y < 0 || at.x >= picture.width || at.y >= picture.height || opacity <= 0.0F)
    return;
  std::uint8_t* pixel = &picture.rgba[4 * (std::size_t{1} * at.y * picture.width + at.x)];
  const float alpha = glm::mix(pixel[3] / 255.0F, 1.0F, opacity);
  for (int channel = 0; channel < 3; ++channel)
    pixel[channel] = static_cast<std::uint8_t>(
        std::lround(glm::mix<float>(pixel[channel], color[channel], opacity / alpha)));
  pixel[3] = static_cast<std::uint8_t>(std::lround(255.0F * alpha));
}

/// The label's background: a dark capsule.
void draw_capsule(Pixels& picture, glm::vec2 center, float half_length, float radius) {
  for (auto y = static_cast<int>(center.y - radius - 1.0F); y < picture.height; ++y) {
    for (int x = 0; x < picture.width; ++x) {
      glm::vec2 offset = glm::abs(glm::vec2(x, y) + 0.5F - center);
      offset.x = std::max(offset.x - half_length, 0.0F);
      blend_pixel(picture, {x, y}, {10, 12, 18},
                  0.72F * std::clamp(radius + 0.5F - glm::length(offset), 0.0F, 1.0F));
    }
  }
}

void draw_text(Pixels& picture, ImFontAtlas& atlas, glm::vec2 pen, const std::string& text) {
  unsigned char* coverage = nullptr;
  glm::ivec2 size;
  atlas.GetTexDataAsAlpha8(&coverage, &size.x, &size.y);
  for (const char* next = text.c_str(); *next != '\0';) {
    unsigned int code_point = 0;
    next += ImTextCharFromUtf8(&code_point, next, nullptr);
    const ImFontGlyph& glyph = *atlas.Fonts[0]->FindGlyph(static_cast<ImWchar>(code_point));
    const glm::ivec2 from = glm::round(glm::vec2(glyph.U0, glyph.V0) * glm::vec2(size));
    const glm::ivec2 end = glm::round(glm::vec2(glyph.U1, glyph.V1) * glm::vec2(size));
    const glm::ivec2 to = glm::round(pen + glm::vec2(glyph.X0, glyph.Y0));
    for (int y = from.y; y < end.y; ++y)
      for (int x = from.x; x < end.x; ++x)
        blend_pixel(picture, to + glm::ivec2(x, y) - from, glm::vec3(240.0F),
                    coverage[y * size.x + x] / 255.0F);
    pen.x += glyph.AdvanceX;
  }
}

float width_of(const ImFont& font, const std::string& text) {
  return font.CalcTextSizeA(font.FontSize, FLT_MAX, 0.0F, text.c_str()).x;
}

} // namespace

ImFont* add_font(ImFontAtlas& atlas, float height, const std::string& text) {
  ImFontGlyphRangesBuilder glyphs;
  glyphs.AddRanges(atlas.GetGlyphRangesDefault());
  glyphs.AddText(text.c_str());
  ImVector<ImWchar> ranges;
  glyphs.BuildRanges(&ranges);
  ImFontConfig config;
  config.SizePixels = height;
  config.OversampleH = 1;
  config.PixelSnapH = true;
  std::error_code ignored;
  ImFont* font = std::filesystem::is_regular_file(GLOAM_FONT, ignored)
                     ? atlas.AddFontFromFileTTF(GLOAM_FONT, height, &config, ranges.Data)
                     : atlas.AddFontDefault(&config);
  atlas.Build(); // While `ranges` lives.
  return font;
}

void label_picture(Pixels& picture, std::string_view text) {
  const std::string line = program::printable(text);
  const glm::vec2 size(picture.width, picture.height);
  ImFontAtlas atlas;
  float height = std::max(std::round(size.y / 28.0F), 14.0F);
  const float fit = 0.95F * size.x / (width_of(*add_font(atlas, height, line), line) + height);
  if (fit < 1.0F) {
    height = std::max(std::floor(height * fit), 7.0F);
    atlas.Clear();
    add_font(atlas, height, line);
  }
  const glm::vec2 half(width_of(*atlas.Fonts[0], line) / 2.0F, height / 2.0F);
  const glm::vec2 center(size.x / 2.0F, size.y - 1.4F * height);
  draw_capsule(picture, center, half.x, 0.8F * height);
  draw_text(picture, atlas, glm::round(center - half), line);
}

} // namespace gloam::view
