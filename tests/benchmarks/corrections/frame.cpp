// What mixes add to a frame. Frames with and without them take turns, so that a change in the
// machine's load falls on both alike. Usage: corrections_benchmark BAKED.glb

#include <baker/test_poses.hpp>
#include <program/run.hpp>

#include <gloam/document.hpp>
#include <gloam/renderer.hpp>

#include <epoxy/gl.h>
#include <fmt/core.h>
#include <offscreen.hpp>

#include <algorithm>
#include <ctime>

namespace gloam {
namespace {

double processor_milliseconds(const std::function<void()>& work) {
  const std::clock_t start = std::clock();
  work();
  glFinish();
  return 1000.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values.at(values.size() / 2);
}

Camera front_camera(const Character& character) {
  glm::dvec3 low(HUGE_VAL);
  glm::dvec3 high(-HUGE_VAL);
  for (const Surface& surface : surfaces_of(character)) {
    for (const glm::dvec3& position :
         pose_vertices(character, rest_pose(character), surface).positions) {
      low = glm::min(low, position);
      high = glm::max(high, position);
    }
  }
  const glm::dvec3 middle = (low + high) / 2.0;
  return {middle + glm::dvec3(0.0, 0.0, 2.0 * glm::distance(low, high)), middle};
}

program::Status time_frames(std::span<const std::string> words) {
  if (words.size() != 1)
    throw Error(ErrorKind::argument, "usage: corrections_benchmark BAKED.glb");
  const Document document = read_gltf(words[0]);
  const Character& character = document.character();
  const Occlusion& corrected = document.occlusion().value();
  const Occlusion linear{corrected.settings, corrected.surfaces};
  const Camera camera = front_camera(character);

  const view::HeadlessContext context;
  const view::Canvas canvas({1024, 768});
  canvas.clear();
  Renderer with(character, &corrected);
  Renderer without(character, &linear);
  std::vector<double> frames, added, evaluations;
  for (const Pose& pose : plausible_mixes(character, corrected, {15, 12, 12})) {
    const auto frame = [&](Renderer& renderer) {
      return processor_milliseconds([&] {
        renderer.set_pose(pose);
        renderer.draw(camera);
      });
    };
    frames.push_back(frame(without));
    added.push_back(frame(with) - frames.back());
    evaluations.push_back(
        processor_milliseconds([&] { (void)occlusion_corrections(corrected, pose); }));
  }
  fmt::print(
      "  12 targets: {:.2f} processor ms to evaluate; a frame of {:.0f} ms grows by {:.1f}%\n",
      median(evaluations), median(frames), 100.0 * median(added) / median(frames));
  return program::Status::success;
}

} // namespace
} // namespace gloam

int main(int argc, char** argv) {
  return gloam::program::run(argc, argv, gloam::time_frames);
}
