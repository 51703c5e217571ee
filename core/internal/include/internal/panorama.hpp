#pragma once

#include <gloam/panorama.hpp>

#include <glm/vec2.hpp>

namespace gloam {

/// The direction at a panorama's UV, from (0, 0) at its top left to (1, 1).
[[nodiscard]] glm::vec3 panorama_direction(glm::vec2 uv);

/// The same for a face of a cube map, as OpenGL lays it out.
[[nodiscard]] glm::vec3 cube_direction(int face, glm::vec2 uv);

/// With negative and non-finite values as 0, and none above 1e12. Throws if its size is wrong.
[[nodiscard]] Panorama sanitised(Panorama panorama);

/// Each new pixel is the mean of the solid angle that it covers, so no light is gained or lost.
[[nodiscard]] Panorama resampled(const Panorama& panorama, int width, int height);

/// The solid angle of the band between two heights of a panorama, from 0 at its top to 1.
[[nodiscard]] double band_solid_angle(double top, double bottom);

} // namespace gloam
