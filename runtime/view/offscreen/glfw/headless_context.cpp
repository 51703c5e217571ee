// Windows and macOS have no EGL, so the context is that of a window that is never shown.
#include "glfw_window.hpp"
#include "offscreen.hpp"

#include <gloam/error.hpp>

namespace gloam::view {

HeadlessContext::HeadlessContext() : display_(open_glfw_window({1, 1}, false)) {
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
