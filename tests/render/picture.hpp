#pragma once

#include "scenes.hpp"
#include "support/files.hpp"

namespace gloam::test {

/// Makes an OpenGL context current for the rest of the program.
void require_context();

/// Sees x and y from -1.25 to 1.25 in the plane z = 0, from so far that all rays are near parallel.
inline const Camera head_on{.eye = {0.0, 0.0, 100.0}, .field_of_view = 1.432320};

/// No tone curve and no bloom, so that linear radiance can be read from the image.
inline const Look plain{.bounce = 0.0F, .haze = 0.0F, .tone_map = 0.0F};

struct Picture {
  Pixels pixels;

  /// From 0 to 255.
  [[nodiscard]] glm::ivec4 at(int x, int y) const;
  [[nodiscard]] glm::ivec4 middle() const { return at(pixels.width / 2, pixels.height / 2); }

  /// With sRGB undone.
  [[nodiscard]] glm::vec3 light_at(int x, int y) const;

  /// The light at a point of the plane z = 0, as `head_on` sees it.
  [[nodiscard]] glm::vec3 light(float x, float y = 0.0F) const;
};

[[nodiscard]] Picture read_picture(const std::filesystem::path& path);

/// The root mean square difference, in levels.
[[nodiscard]] double difference(const Picture& a, const Picture& b);

/// A renderer under even_light(radiance). Its character and occlusion must outlive it.
[[nodiscard]] Renderer lit_evenly(const Character& character, const Occlusion* occlusion = nullptr,
                                  float radiance = 0.5F);

[[nodiscard]] Picture draw(Renderer& renderer, const Look& look = plain,
                           const Camera& camera = head_on, int size = 50);

/// The text of the gloam::Error that `action` throws; empty if it throws none.
[[nodiscard]] std::string error_of(const std::function<void()>& action);

} // namespace gloam::test

#define EXPECT_MENTIONS(text, part) EXPECT_PRED_FORMAT2(testing::IsSubstring, part, text)
