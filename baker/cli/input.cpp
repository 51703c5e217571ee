#include "input.hpp"

#include <program/run.hpp>

#include <fmt/core.h>

namespace gloam::cli {

std::vector<program::Flag> with_input_flags(std::vector<program::Flag> flags) {
  flags.push_back({"allow-outside-files", "", "Also read files outside the model's folder"});
  return flags;
}

Document open_model(const std::filesystem::path& path, const program::Arguments& arguments) {
  return read_gltf(path, {.allow_outside_files = arguments.has("allow-outside-files"),
                          .on_warning = program::warn});
}

Document open_baked_model(const std::filesystem::path& path, const program::Arguments& arguments) {
  Document document = open_model(path, arguments);
  if (!document.occlusion()) {
    throw Error(ErrorKind::argument,
                fmt::format("{}: holds no occlusion; run 'gloam bake' on it first", path.string()));
  }
  return document;
}

std::optional<double> read_tolerance(const program::Arguments& arguments) {
  const std::optional<double> tolerance = arguments.number("tolerance");
  if (tolerance && *tolerance < 0.0) {
    throw Error(ErrorKind::argument, "--tolerance must be 0 or more");
  }
  return tolerance;
}

} // namespace gloam::cli
