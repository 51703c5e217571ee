// Windows and macOS have no EGL, so the context is that of a window that is never shown.
#include "offscreen.hpp"

#include <gloam/error.hpp>

#include <GLFW/glfw3.h>

namespace gloam::view {

HeadlessContext::HeadlessContext() {
  if (glfwInit() == GLFW_TRUE) {
    glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
    display_ = glfwCreateWindow(1, 1, "gloam", nullptr, nullptr);
  }
  if (display_ == nullptr) {
    glfwTerminate();
    throw Error(ErrorKind::device, "cannot start OpenGL 3.3; install the graphics card's driver");
  }
  glfwMakeContextCurrent(static_cast<GLFWwindow*>(display_));
}

HeadlessContext::~HeadlessContext() {
  glfwTerminate();
}

} // namespace gloam::view
