// The parts of scripts/benchmark that need the libraries. OUT is raw floats: for the rest pose and
// then each target, a value for each vertex.
//   textbook FILE RAYS OUT          the textbook method; prints its seconds
//   reference FILE RAYS OFFSET OUT  the same with stratified rays, another seed and this ray offset
//   values BAKED OUT                what a bake holds
//   generate VERTICES MOVED OUT.glb a generated character
//   fit FILE|box                    prints errors over the surface, and seconds, for each fit
#include "reference/shapes.hpp"
#include "reference/surface_error.hpp"
#include "reference/textbook.hpp"
#include "wrinkled_ball.hpp"

#include <gloam/bake.hpp>
#include <gloam/document.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <fstream>

namespace gloam {
namespace {

double seconds_of(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void write_passes(const Character& character, const std::string& path,
                  const std::function<std::vector<float>(const Pose&)>& values_in) {
  std::ofstream file(path, std::ios::binary);
  file.exceptions(std::ios::failbit | std::ios::badbit);
  for (const Pose& pose : textbook::passes_of(character)) {
    const std::vector<float> values = values_in(pose);
    file.write(reinterpret_cast<const char*>(values.data()), std::ssize(values) * sizeof(float));
  }
}

void write_traced(const std::string& model, const textbook::Options& options,
                  const std::string& path) {
  const Document document = read_gltf(model);
  const auto trace = [&](const Pose& pose) {
    return textbook::trace(document.character(), pose, options);
  };
  fmt::print("{}\n", seconds_of([&] { write_passes(document.character(), path, trace); }));
}

void write_baked(const std::string& model, const std::string& path) {
  const Document document = read_gltf(model);
  write_passes(document.character(), path, [&](const Pose& pose) {
    return textbook::flattened(
        blend_occlusion(document.character(), document.occlusion().value(), pose));
  });
}

Character box_on_coarse_floor() {
  Character scene;
  shapes::add(scene, "floor", shapes::floor({0, 0, 0}, 3, 6));
  shapes::add(scene, "box", shapes::box({0.4F, 0.6F, 0.2F}, {0.7F, 0.6F, 0.9F}));
  return scene;
}

void compare_fits(const Character& character) {
  const textbook::SurfaceTruth truth(character, rest_pose(character), 40'000, 1024);
  // The averages use independent points, so that they are not fitted to the test points.
  const textbook::SurfaceTruth other(character, rest_pose(character), 200'000, 64);
  fmt::print("{}", truth.error_of(other.area_averages()));
  for (const Fit fit : {Fit::point, Fit::area}) {
    Occlusion occlusion;
    std::array<double, 5> seconds{};
    for (double& once : seconds)
      once = seconds_of([&] { occlusion = bake(character, {.fit = fit}); });
    fmt::print(" {} {}", truth.error_of(shapes::values(character, occlusion)),
               std::ranges::min(seconds));
  }
  fmt::print("\n");
}

void run_benchmark(const std::vector<std::string>& words) {
  const auto count = [&](std::size_t word) { return std::uint32_t(std::stoul(words.at(word))); };
  const std::string& job = words.at(0);
  if (job == "textbook")
    write_traced(words.at(1), {.rays = count(2)}, words.at(3));
  else if (job == "reference")
    write_traced(
        words.at(1),
        {.rays = count(2), .stratified = true, .seed = 1, .ray_offset = std::stof(words.at(3))},
        words.at(4));
  else if (job == "values")
    write_baked(words.at(1), words.at(2));
  else if (job == "generate")
    make_document(wrinkled_ball(count(1), std::stod(words.at(2)))).save(words.at(3));
  else if (job == "fit")
    compare_fits(words.at(1) == "box" ? box_on_coarse_floor() : read_gltf(words[1]).character());
  else
    throw std::invalid_argument("there is no such job");
}

} // namespace
} // namespace gloam

int main(int count, char** words) {
  try {
    gloam::run_benchmark({words + 1, words + count});
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "bake_benchmark: %s (run it through scripts/benchmark)\n", error.what());
    return 2;
  }
}
