#pragma once

#include <glm/vec3.hpp>

#include <vector>

namespace gloam {

/// Linear radiance by longitude and latitude. The top row is +Y, the middle of the picture is -Z
/// (behind a character who faces +Z), and +X is to the right of it.
struct Panorama {
  int width = 0;
  int height = 0;
  std::vector<glm::vec3> pixels{};
};

} // namespace gloam
