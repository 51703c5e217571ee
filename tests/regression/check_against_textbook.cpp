// Compares a baked file with the reference tracer, at rest and for each target, to validate its
// values before they become a baseline. Usage: check_against_textbook BAKED.glb

#include "reference/textbook.hpp"

#include <program/run.hpp>

#include <gloam/document.hpp>

#include <fmt/core.h>

namespace gloam {
namespace {

constexpr textbook::Options reference{.rays = 2304, .stratified = true, .stride = 37};
constexpr double allowed_rms = 0.006; ///< 256 rays alone leave about 0.005 on the sample.

program::Status check(std::span<const std::string> words) {
  if (words.size() != 1)
    throw Error(ErrorKind::argument, "usage: check_against_textbook BAKED.glb");
  const Document document = read_gltf(words[0]);
  const Character& character = document.character();
  program::Status status = program::Status::success;
  for (std::size_t pass = 0; const Pose& pose : textbook::passes_of(character)) {
    const auto stored = blend_occlusion(character, document.occlusion().value(), pose);
    const auto [rms, largest] = textbook::difference(textbook::flattened(stored, reference.stride),
                                                     textbook::trace(character, pose, reference));
    fmt::print("{:20} RMS {:.4f}, largest {:.4f}\n",
               pass == 0 ? "rest" : character.targets[pass - 1], rms, largest);
    if (!(rms <= allowed_rms))
      status = program::Status::mismatch;
    ++pass;
  }
  return status;
}

} // namespace
} // namespace gloam

int main(int argc, char** argv) {
  return gloam::program::run(argc, argv, gloam::check);
}
