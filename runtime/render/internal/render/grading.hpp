#pragma once

#include <gloam/look.hpp>

#include <glm/mat4x4.hpp>

namespace gloam::render {

/// Hue, saturation, brightness and contrast, in that order, as one matrix on sRGB (r, g, b, 1).
[[nodiscard]] glm::mat4 grading_matrix(const Look& look);

} // namespace gloam::render
