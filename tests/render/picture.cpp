#include "picture.hpp"

#include <offscreen.hpp>

#include <glm/gtc/color_space.hpp>

#include <cmath>

namespace gloam::test {

void require_context() {
  // Never destroyed: by then the driver's own exit handlers may have run.
  [[maybe_unused]] static const auto* const context = new view::HeadlessContext;
}

glm::ivec4 Picture::at(int x, int y) const {
  const std::uint8_t* pixel = &pixels.rgba.at(std::size_t{4} * (y * pixels.width + x));
  return {pixel[0], pixel[1], pixel[2], pixel[3]};
}

glm::vec3 Picture::light_at(int x, int y) const {
  return glm::convertSRGBToLinear(glm::vec3(at(x, y)) / 255.0F);
}

glm::vec3 Picture::light(float x, float y) const {
  return light_at(static_cast<int>((0.5F + x / 2.5F) * pixels.width),
                  static_cast<int>((0.5F - y / 2.5F) * pixels.height));
}

Picture read_picture(const std::filesystem::path& path) {
  const std::string file = read_bytes(path);
  const auto bytes = std::as_bytes(std::span(file));
  return {decode_image({.bytes = {bytes.begin(), bytes.end()}}).value()};
}

double difference(const Picture& a, const Picture& b) {
  double sum = 0.0;
  for (std::size_t index = 0; index < a.pixels.rgba.size(); ++index)
    sum += std::pow(a.pixels.rgba[index] - b.pixels.rgba.at(index), 2);
  return std::sqrt(sum / static_cast<double>(b.pixels.rgba.size()));
}

Renderer lit_evenly(const Character& character, const Occlusion* occlusion, float radiance) {
  require_context();
  Renderer renderer(character, occlusion);
  renderer.set_environment(even_light(radiance));
  return renderer;
}

Picture draw(Renderer& renderer, const Look& look, const Camera& camera, int size) {
  const view::Canvas canvas({size, size});
  canvas.clear();
  renderer.draw(camera, look);
  return {canvas.read()};
}

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

} // namespace gloam::test
