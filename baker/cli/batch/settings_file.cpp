#include "batch/settings_file.hpp"

#include "batch/json_members.hpp"

#include <internal/paths.hpp>
#include <program/text.hpp>

#include <gloam/error.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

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

/// A whole number has no decimals, whichever way the file spells it.
std::string value_text(const Json& value) {
  if (value.is_string())
    return value.get<std::string>();
  if (value.is_number_float())
    if (const double number = value; number == std::trunc(number) && std::abs(number) <= 0x1p53)
      return fmt::format("{:.0f}", number);
  return value.dump();
}

void append_words(const program::Flag& flag, const Json& value, const SettingsFile& file,
                  std::vector<std::string>& words) {
  const std::string name = program::long_name(flag);
  if (name == "allow-outside-files")
    throw Error(ErrorKind::argument, "only the command line can allow outside files");
  if (value == false || value.is_null())
    return;
  if (flag.value.empty() ? value != true && value != "true"
                         : value == true || value.is_structured())
    throw Error(ErrorKind::argument, fmt::format("{} must be {}", name,
                                                 flag.value.empty() ? "true or false"
                                                 : flag.repeats     ? "a text, or a list of texts"
                                                                    : "a number or a text"));
  const std::string text = value_text(value);
  const bool is_path = name == "target" || name == "occluder" || name == "textures" ||
                       (name == "motion" && std::filesystem::is_regular_file(
                                                file.path.parent_path() / from_utf8(text)));
  words.push_back(fmt::format("--{}={}", name, is_path ? resolve_path(name, text, file) : text));
}

/// For each flag that a file gave, "FILE, line N".
using Origins = std::map<std::string, std::string>;

void adopt_file(const SettingsFile& file, const std::vector<program::Flag>& flags,
                program::Arguments& arguments, Origins& origins) {
  for (const JsonMember& member : read_json_members(file.path)) {
    const std::string origin = fmt::format("{}, line {}", file.path.string(), member.line);
    try {
      const auto flag = std::ranges::find(flags, member.name, program::long_name);
      if (flag == flags.end())
        throw Error(
            ErrorKind::argument,
            fmt::format(
                "there is no flag --{} that a settings file can give; see 'gloam bake --help'",
                member.name));
      std::vector<std::string> words;
      for (const Json& value : member.value.is_array() ? member.value : Json::array({member.value}))
        append_words(*flag, value, file, words);
      const program::Arguments own({.command = "gloam bake", .flags = {*flag}}, words);
      if (own.has(member.name) && !arguments.has(member.name))
        origins[member.name] = origin;
      arguments.adopt(own);
    } catch (const std::exception& error) {
      throw Error(ErrorKind::argument, fmt::format("{}: {}", origin, error.what()));
    }
  }
}

/// Of the flag that a message names first, as a word of its own.
std::optional<std::string> origin_of_error(std::string_view message, const Origins& origins) {
  for (std::string_view word : program::split(message, ' ')) {
    word.remove_prefix(word.starts_with("--") ? 2 : 0);
    if (const auto found = origins.find(std::string(word.substr(0, word.find_first_of(":;,'"))));
        found != origins.end())
      return found->second;
  }
  return std::nullopt;
}

} // namespace

program::Flag settings_file_flag() {
  return {"settings", "FILE.json",
          "Read flags from JSON; IN.gloam.json and gloam.json beside IN are always read"};
}

void with_settings_files(program::Arguments arguments, const std::filesystem::path& model,
                         const std::vector<program::Flag>& flags,
                         const std::function<void(const program::Arguments&)>& use) {
  Origins origins;
  const auto adopt_if_there = [&](const std::filesystem::path& path) {
    if (std::filesystem::exists(path))
      adopt_file({path, arguments.has("allow-outside-files")}, flags, arguments, origins);
  };
  adopt_if_there(std::filesystem::path(model).replace_extension(".gloam.json"));
  if (const auto path = arguments.text("settings"))
    adopt_file({*path, true}, flags, arguments, origins);
  adopt_if_there(model.parent_path() / "gloam.json");
  try {
    use(arguments);
  } catch (const Error& error) {
    const std::optional<std::string> origin = origin_of_error(error.what(), origins);
    if (error.kind() != ErrorKind::argument || !origin)
      throw;
    throw Error(error.kind(), fmt::format("{}: {}", *origin, error.what()));
  }
}

} // namespace gloam::cli
