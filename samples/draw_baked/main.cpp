// Draws a baked file in a window and an OpenGL context of its own, while its first target swings.
// Usage: draw_baked FILE.glb [SECONDS]
#include <gloam/document.hpp>
#include <gloam/renderer.hpp>

#include <GLFW/glfw3.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>

namespace {

gloam::Camera camera_for(const gloam::Character& character) {
  const gloam::Pose pose = gloam::make_pose(character);
  glm::dvec3 low(HUGE_VAL);
  glm::dvec3 high(-HUGE_VAL);
  const std::vector<gloam::Surface> surfaces = gloam::surfaces_of(character);
  const std::vector<bool> drawn = gloam::drawn_surfaces(character);
  for (std::size_t index = 0; index < surfaces.size(); ++index) {
    if (!drawn[index])
      continue;
    for (const glm::dvec3& position :
         gloam::pose_vertices(character, pose, surfaces[index]).positions) {
      low = glm::min(low, position);
      high = glm::max(high, position);
    }
  }
  const glm::dvec3 back = 2.0 * glm::dvec3(character.forward) + glm::dvec3(0.0, 0.3, 0.0);
  const glm::dvec3 middle = (low + high) / 2.0;
  return {.eye = middle + back * glm::distance(low, high), .look_at = middle};
}

void play(const gloam::Document& document, GLFWwindow* window, double seconds) {
  const gloam::Character& character = document.character();
  gloam::Renderer renderer(character, document.occlusion() ? &*document.occlusion() : nullptr);
  const gloam::Camera camera = camera_for(character);
  gloam::Pose pose = gloam::make_pose(character);
  do {
    if (!character.targets.empty())
      gloam::set_weight(character, 0, static_cast<float>(0.5 - 0.5 * std::cos(2.0 * glfwGetTime())),
                        pose);
    renderer.set_pose(pose);

    glm::ivec2 size;
    glfwGetFramebufferSize(window, &size.x, &size.y);
    glViewport(0, 0, size.x, size.y);
    glClear(GL_COLOR_BUFFER_BIT);
    renderer.draw(camera);
    glfwSwapBuffers(window);
    glfwPollEvents();
  } while (glfwWindowShouldClose(window) == 0 && glfwGetTime() < seconds);
}

} // namespace

int main(int argc, char** argv) try {
  if (argc < 2)
    throw gloam::Error(gloam::ErrorKind::argument, "usage: draw_baked FILE.glb [SECONDS]");
  const gloam::Document document = gloam::read_gltf(argv[1]);

  glfwInit();
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
  glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
  GLFWwindow* window = glfwCreateWindow(640, 640, argv[1], nullptr, nullptr);
  if (window == nullptr)
    throw gloam::Error(gloam::ErrorKind::device, "cannot open a window with OpenGL 3.3");
  glfwMakeContextCurrent(window);
  play(document, window, argc > 2 ? std::strtod(argv[2], nullptr) : HUGE_VAL);
  glfwTerminate();
} catch (const gloam::Error& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
