#include "pictures.hpp"
#include "window.hpp"

#include <program/manual.hpp>
#include <program/run.hpp>

#include <fmt/core.h>

namespace gloam::view {
namespace {

program::Status view(std::span<const std::string> words) {
  if (words.size() == 1 && words.front() == "--version") {
    fmt::print("gloam-view {}\n", program::version());
    return program::Status::success;
  }
  if (words.size() == 2 && words.front() == "--manual") {
    fmt::print("{}",
               manual(words[1], "gloam-view", "draw a baked character", std::vector{usage()}));
    return program::Status::success;
  }
  const program::Arguments arguments(usage(), words);
  if (arguments.has("help")) {
    fmt::print("{}{}", program::help_text(usage()), parameter_help());
    return program::Status::success;
  }
  const Options options = parse_options(arguments);
  if (options.output)
    write_pictures(options);
  else
    run_window(options);
  return program::Status::success;
}

} // namespace
} // namespace gloam::view

int main(int argc, char** argv) {
  return gloam::program::run(argc, argv, gloam::view::view);
}
