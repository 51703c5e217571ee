#pragma once

#include <GLFW/glfw3.h>
#include <glm/vec2.hpp>

namespace gloam::view {

/// Starts GLFW, and opens a window with an OpenGL 3.3 core context. Null if either fails.
[[nodiscard]] inline GLFWwindow* open_glfw_window(glm::ivec2 size, bool visible) {
  if (glfwInit() != GLFW_TRUE)
    return nullptr;
  glfwWindowHint(GLFW_VISIBLE, visible ? GLFW_TRUE : GLFW_FALSE);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
  glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
  glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
  return glfwCreateWindow(size.x, size.y, "gloam", nullptr, nullptr);
}

} // namespace gloam::view
