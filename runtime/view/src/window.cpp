#include "window.hpp"

#include "labels.hpp"
#include "navigation.hpp"
#include "panel.hpp"

#include <glfw_window.hpp>
#include <offscreen.hpp>
#include <program/text.hpp>

#include <GLFW/glfw3.h>
#include <backends/imgui_impl_glfw.h>
#include <backends/imgui_impl_opengl3.h>
#include <epoxy/gl.h>

#include <utility>

namespace gloam::view {
namespace {

/// A GLFW window with a current OpenGL context and Dear ImGui in it.
class Window {
public:
  explicit Window(glm::ivec2 size) : handle(create(size)) {
    glfwMakeContextCurrent(handle);
    glfwSwapInterval(1);
    glfwSetWindowUserPointer(handle, this);
    glfwSetDropCallback(handle, [](GLFWwindow* window, int count, const char** paths) {
      auto& list = static_cast<Window*>(glfwGetWindowUserPointer(window))->dropped;
      list.insert(list.end(), paths, paths + count);
    });
    glfwSetKeyCallback(handle, [](GLFWwindow* window, int key, int, int action, int) {
      if (action == GLFW_PRESS && !ImGui::GetIO().WantTextInput)
        static_cast<Window*>(glfwGetWindowUserPointer(window))->keys.push_back(key);
    });
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    ImGui::GetStyle().FrameRounding = ImGui::GetStyle().GrabRounding = 3.0F;
    ImGui_ImplGlfw_InitForOpenGL(handle, true);
    ImGui_ImplOpenGL3_Init("#version 330 core");
  }
  Window(const Window&) = delete;
  Window(Window&&) = delete;
  Window& operator=(const Window&) = delete;
  Window& operator=(Window&&) = delete;
  ~Window() {
    ImGui_ImplOpenGL3_Shutdown();
    ImGui_ImplGlfw_Shutdown();
    ImGui::DestroyContext();
    glfwTerminate();
  }

  /// In framebuffer pixels, which on a HiDPI screen are smaller than the panel's units.
  [[nodiscard]] glm::ivec2 picture_size() const {
    glm::ivec2 pixels;
    int units = 0;
    glfwGetFramebufferSize(handle, &pixels.x, &pixels.y);
    glfwGetWindowSize(handle, &units, nullptr);
    pixels.x -= static_cast<int>(Panel::width) * pixels.x / std::max(units, 1);
    return glm::max(pixels, 1);
  }

  [[nodiscard]] double aspect() const { return 1.0 * picture_size().x / picture_size().y; }

  GLFWwindow* handle;
  std::vector<std::string> dropped;
  std::vector<int> keys; ///< Pressed since they were last taken, however briefly.

private:
  static GLFWwindow* create(glm::ivec2 size) {
    if (GLFWwindow* window = open_glfw_window(size, true))
      return window;
    const char* reason = nullptr;
    glfwGetError(&reason);
    const std::string message = std::string("cannot open a window (") +
                                (reason ? reason : "no display") +
                                "); add -o OUT.png to draw without a display";
    glfwTerminate();
    throw Error(ErrorKind::device, message);
  }
};

/// The rendered image beside the panel. It is cached until its inputs change.
class Picture {
public:
  void update(Session& session, glm::ivec2 size) {
    if (canvas_ && canvas_->size() == size && inputs_ == session.inputs &&
        revision_ == session.revision())
      return;
    if (!canvas_ || canvas_->size() != size)
      canvas_.emplace(size);
    inputs_ = session.inputs;
    revision_ = session.revision();
    canvas_->clear();
    session.model().draw(inputs_);
  }

  void present(const Window& window) const {
    int width = 0;
    glfwGetFramebufferSize(window.handle, &width, nullptr);
    const glm::ivec2 size = canvas_->size();
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, canvas_->framebuffer());
    glBlitFramebuffer(0, 0, size.x, size.y, width - size.x, 0, width, size.y, GL_COLOR_BUFFER_BIT,
                      GL_NEAREST);
  }

  [[nodiscard]] Pixels read() const { return canvas_->read(); }

private:
  std::optional<Canvas> canvas_;
  FrameInputs inputs_;
  int revision_ = 0;
};

void handle_mouse(Session& session) {
  const ImGuiIO& io = ImGui::GetIO();
  if (io.WantCaptureMouse)
    return;
  Camera& camera = session.inputs.camera;
  const glm::dvec2 drag = glm::dvec2(io.MouseDelta.x, io.MouseDelta.y) / double{io.DisplaySize.y};
  const bool left = ImGui::IsMouseDragging(ImGuiMouseButton_Left);
  if (drag != glm::dvec2(0.0)) {
    if (ImGui::IsMouseDragging(ImGuiMouseButton_Right) ||
        ImGui::IsMouseDragging(ImGuiMouseButton_Middle) || (left && io.KeyShift))
      pan(camera, drag);
    else if (left)
      orbit(camera, drag);
  }
  if (io.MouseWheel != 0.0F)
    zoom(camera, io.MouseWheel);
  if (ImGui::IsMouseReleased(ImGuiMouseButton_Left) && ImGui::GetMouseDragDelta().x == 0.0F &&
      ImGui::GetMouseDragDelta().y == 0.0F) {
    const glm::vec2 point((io.MousePos.x - Panel::width) / (io.DisplaySize.x - Panel::width),
                          io.MousePos.y / io.DisplaySize.y);
    if (const auto distance = session.model().renderer().distance_at(point))
      session.inputs.look.focus = *distance;
  }
}

/// Returns whether a screenshot was asked for.
bool handle_keys(Window& window, Session& session) {
  bool screenshot = false;
  for (const int key : std::exchange(window.keys, {})) {
    screenshot |= key == GLFW_KEY_F12;
    if (key == GLFW_KEY_F)
      session.fit(window.aspect());
    if (key == GLFW_KEY_SPACE)
      session.playing = !session.playing;
    if (key == GLFW_KEY_ESCAPE)
      glfwSetWindowShouldClose(window.handle, GLFW_TRUE);
  }
  return screenshot;
}

/// Call it between frames.
void load_font(const std::string& text) {
  ImGui_ImplOpenGL3_DestroyDeviceObjects(); // The next frame makes them again, from the new atlas.
  ImGui::GetIO().Fonts->Clear();
  add_font(*ImGui::GetIO().Fonts, 15.0F, text);
}

void show_frame(Window& window, Session& session, Panel& panel, Picture& picture) {
  ImGui_ImplOpenGL3_NewFrame();
  ImGui_ImplGlfw_NewFrame();
  ImGui::NewFrame();
  session.advance(ImGui::GetIO().DeltaTime);
  handle_mouse(session);
  bool screenshot = handle_keys(window, session);
  screenshot |= panel.show(session);
  show_wipe(session.inputs.look);
  ImGui::Render();
  picture.update(session, window.picture_size());
  if (screenshot)
    session.save_screenshot(picture.read());
  picture.present(window);
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
  glfwSwapBuffers(window.handle);
}

} // namespace

void run_window(const Options& options) {
  Window window(options.size.value_or(glm::ivec2(1280, 860)));
  Session session(options, window.aspect());
  Panel panel;
  Picture picture;
  for (int revision = -1; glfwWindowShouldClose(window.handle) == GLFW_FALSE;) {
    const bool reloaded = std::exchange(revision, session.revision()) != session.revision();
    if (reloaded)
      load_font(panel_text(session.model()));
    show_frame(window, session, panel, picture);
    if (reloaded)
      glfwSetWindowTitle(
          window.handle,
          (program::printable(session.file().filename().string()) + " - gloam").c_str());
    // An idle window still wakes periodically, to check its files for changes.
    if (session.playing || ImGui::IsAnyMouseDown())
      glfwPollEvents();
    else
      glfwWaitEventsTimeout(0.2);
    for (const std::string& path : std::exchange(window.dropped, {}))
      session.open(path, window.aspect());
    session.reload_if_changed();
  }
}

} // namespace gloam::view
