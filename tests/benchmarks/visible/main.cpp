// The visible error of --fit visible, --best and --joints, by the tests' independent per-pixel
// tracer. Usage: visible_benchmark ASSETS
// head|head-low|human|ogre|copies|still|scale|body|knight|robot|MODEL...
// A MODEL is a humanoid's file in ASSETS, to measure in contact poses. It may be baked already.
#include "measure.hpp"
#include "reference/textbook.hpp"

#include <program/run.hpp>

#include <gloam/bake.hpp>

#include <algorithm>
#include <cstdio>
#include <ctime>

namespace gloam {

TimedBake timed_bake(Document& document, const BakeSettings& settings, const std::string& name) {
  const std::clock_t start = std::clock();
  store(bake(document.character(), settings), document);
  document.save(name + ".glb");
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  return {*document.occlusion(), seconds, std::filesystem::file_size(name + ".glb")};
}

ViewErrors view_errors(const Character& character, const Pose& pose,
                       std::span<const textbook::View> views,
                       std::span<const Occlusion* const> bakes) {
  const auto images = textbook::trace_pixels(character, pose, views, 36);
  ViewErrors errors(views.size(), std::vector<textbook::PixelError>(bakes.size()));
  for (std::size_t bake = 0; bake < bakes.size(); ++bake) {
    const auto values = textbook::flattened(blend_occlusion(character, *bakes[bake], pose));
    for (std::size_t view = 0; view < views.size(); ++view)
      errors[view][bake].add(images[view], values);
  }
  return errors;
}

std::vector<double> overall_errors(const Character& character, std::span<const Pose> poses,
                                   std::span<const textbook::View> views,
                                   std::span<const Occlusion* const> bakes) {
  std::vector<textbook::PixelError> sums(bakes.size());
  for (const Pose& pose : poses)
    for (const auto& view : view_errors(character, pose, views, bakes))
      for (std::size_t bake = 0; bake < bakes.size(); ++bake)
        sums[bake] += view[bake];
  std::vector<double> errors(sums.size());
  std::ranges::transform(sums, errors.begin(), &textbook::PixelError::rms);
  return errors;
}

namespace {

program::Status measure_all(std::span<const std::string> words) {
  if (words.size() < 2)
    throw Error(ErrorKind::argument, "usage: visible_benchmark ASSETS TABLE...");
  for (const std::string& name : words.subspan(1)) {
    if (name == "still")
      measure_still_models(words[0]);
    else if (name.find('.') != std::string::npos)
      measure_contacts(std::filesystem::path(words[0]) / name);
    else if (name == "scale")
      measure_scaling();
    else if (name == "body" || name == "knight" || name == "robot")
      measure_body(words[0], name);
    else
      measure_face(words[0], name);
    std::fflush(stdout);
  }
  return program::Status::success;
}

} // namespace
} // namespace gloam

int main(int argc, char** argv) {
  return gloam::program::run(argc, argv, gloam::measure_all);
}
