#include "input.hpp"

#include <program/run.hpp>

#include <fmt/core.h>

namespace gloam::cli {

std::vector<program::Flag> with_input_flags(std::vector<program::Flag> flags) {
  flags.push_back({"allow-outside-files", "", "Also read files outside the model's folder"});
  flags.push_back({"textures", "FOLDER", "Also look here for the model's textures", true});
  return flags;
}

std::vector<program::Flag> with_import_flags(std::vector<program::Flag> flags) {
  flags.push_back({"target", "[NAME=]FILE",
                   "Add a morph target: a sculpted copy of the model, or a folder of them", true});
  flags.push_back(
      {"alias", "NAME=GLOB",
       "Treat the matching targets as one, called NAME; '*=*__*' strips every prefix up to __",
       true});
  flags.push_back({"crease-angle", "DEGREES",
                   fmt::format("Where a model has no normals, sharper edges stay hard (default {})",
                               ImportOptions().crease_angle)});
  return with_input_flags(std::move(flags));
}

ImportOptions import_options(const program::Arguments& arguments) {
  ImportOptions options{.allow_outside_files = arguments.has("allow-outside-files"),
                        .on_warning = program::warn,
                        .isolate_assimp = true};
  for (const std::string& folder : arguments.texts("textures")) {
    if (std::error_code ignored; !std::filesystem::is_directory(folder, ignored))
      throw Error(ErrorKind::argument, fmt::format("--textures: {} is not a folder", folder));
    options.texture_folders.emplace_back(folder);
  }
  options.crease_angle = arguments.number("crease-angle").value_or(options.crease_angle);
  for (const std::string& value : arguments.texts("target")) {
    // The path itself may contain an equals sign.
    std::error_code ignored;
    const std::size_t equals = value.find('=');
    if (equals == std::string::npos || std::filesystem::exists(value, ignored))
      options.targets.push_back({value});
    else
      options.targets.push_back({value.substr(equals + 1), value.substr(0, equals)});
  }
  return options;
}

Document open_model(const std::filesystem::path& path, const program::Arguments& arguments) {
  return import_file(path, import_options(arguments));
}

std::vector<TargetAlias> target_aliases(const program::Arguments& arguments) {
  std::vector<TargetAlias> aliases;
  for (const std::string& value : arguments.texts("alias")) {
    const std::size_t equals = value.find('=');
    if (equals == std::string::npos)
      throw Error(ErrorKind::argument,
                  fmt::format("--alias needs NAME=GLOB, as in 'open=*__open', not '{}'", value));
    aliases.push_back({value.substr(0, equals), value.substr(equals + 1)});
  }
  return aliases;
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
  if (tolerance && *tolerance < 0.0)
    throw Error(ErrorKind::argument, "--tolerance must be 0 or more");
  return tolerance;
}

} // namespace gloam::cli
