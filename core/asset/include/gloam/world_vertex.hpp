#pragma once

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

namespace gloam {

/// A posed vertex in world space, as a Tessellator makes it and a Renderer takes it.
struct WorldVertex {
  glm::vec3 position{0.0F};
  glm::vec4 normal{0.0F, 0.0F, 1.0F, 1.0F};  ///< Occlusion in w.
  glm::vec4 tangent{1.0F, 0.0F, 0.0F, 1.0F}; ///< As in glTF: cross(normal, xyz) x w is up the map.
  glm::vec2 uv{0.0F};                        ///< Of the first set.
  glm::vec4 color{1.0F};
};

} // namespace gloam
