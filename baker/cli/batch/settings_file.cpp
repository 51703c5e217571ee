#include "batch/settings_file.hpp"

#include "json.hpp"

#include <internal/files.hpp>
#include <internal/paths.hpp>
#include <internal/text.hpp>

#include <gloam/error.hpp>

#include <fmt/core.h>

namespace gloam::cli {
namespace {

struct SettingsFile {
  std::filesystem::path path{};
  bool allow_outside_files = false; ///< A file beside a model is as untrusted as the model.
};

/// A path in a settings file starts from the file's own folder.
std::string resolve_path(const std::string& flag, const std::string& value,
                         const SettingsFile& file) {
  const std::filesystem::path folder = file.path.parent_path();
  const bool named = flag == "target" && !std::filesystem::exists(folder / from_utf8(value));
  const std::size_t start = named ? value.find('=') + 1 : 0;
  const std::filesystem::path path = folder / from_utf8(value.substr(start));
  if (!file.allow_outside_files && !is_inside(folder_of(file.path), path))
    throw Error(ErrorKind::argument,
                fmt::format("{} lies outside its folder; pass --allow-outside-files to read it",
                            path.string()));
  return value.substr(0, start) + path.string();
}

void append_words(const std::string& flag, const Json& value, const SettingsFile& file,
                  std::vector<std::string>& words) {
  if (flag == "allow-outside-files")
    throw Error(ErrorKind::argument, "only the command line can allow outside files");
  if (value.is_structured())
    throw Error(ErrorKind::argument,
                fmt::format("{} must be a number, a string, true, or a list of them", flag));
  if (value == true) {
    words.push_back("--" + flag);
  } else if (value != false && !value.is_null()) {
    const std::string text = value.is_string() ? value.get<std::string>() : value.dump();
    const bool is_path = flag == "target" || flag == "occluder" || flag == "textures" ||
                         (flag == "motion" && std::filesystem::is_regular_file(
                                                  file.path.parent_path() / from_utf8(text)));
    words.push_back(fmt::format("--{}={}", flag, is_path ? resolve_path(flag, text, file) : text));
  }
}

program::Arguments read_settings_file(const SettingsFile& file,
                                      const std::vector<program::Flag>& flags) {
  const std::string text = read_file(file.path);
  try {
    const Json json = parse_shallow_json(decode_text(text));
    if (!json.is_object())
      throw Error(ErrorKind::argument, R"(it must be an object, such as {"rays": 1024})");
    std::vector<std::string> words;
    for (const auto& [flag, values] : json.items())
      for (const Json& value : values.is_array() ? values : Json::array({values}))
        append_words(flag, value, file, words);
    return {{.command = "gloam bake", .flags = flags}, words};
  } catch (const std::exception& error) {
    throw Error(ErrorKind::argument, fmt::format("{}: {}", file.path.string(), error.what()));
  }
}

} // namespace

program::Flag settings_file_flag() {
  return {"settings", "FILE.json",
          "Read flags from JSON; IN.gloam.json and gloam.json beside IN are always read"};
}

program::Arguments with_settings_files(program::Arguments arguments,
                                       const std::filesystem::path& model,
                                       const std::vector<program::Flag>& flags) {
  const auto adopt_if_there = [&](const std::filesystem::path& path) {
    if (std::filesystem::exists(path))
      arguments.adopt(read_settings_file({path, arguments.has("allow-outside-files")}, flags));
  };
  adopt_if_there(std::filesystem::path(model).replace_extension(".gloam.json"));
  if (const auto path = arguments.text("settings"))
    arguments.adopt(read_settings_file({*path, true}, flags));
  adopt_if_there(model.parent_path() / "gloam.json");
  return arguments;
}

} // namespace gloam::cli
