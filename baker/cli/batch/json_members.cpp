#include "batch/json_members.hpp"

#include <internal/files.hpp>
#include <internal/text.hpp>

#include <gloam/error.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

namespace gloam::cli {
namespace {

constexpr std::string_view white_space = " \t\r\n";

/// The usual slips, from the parser's message and the text up to where it stopped.
std::string_view syntax_fault(std::string_view message, std::string_view read) {
  const auto says = [&](std::string_view part) {
    return message.find(part) != std::string_view::npos;
  };
  const char last = read.empty() ? '\0' : read.back();
  if (says("unexpected end of input"))
    return "the file ends too soon; a value, a ] or a } is missing";
  if (says("backslash") || says("'\\u'"))
    return "a backslash must be doubled; or write a path with /";
  if (says("invalid string"))
    return "a text lacks its closing quote";
  if (says("expected end of input"))
    return "something follows the last }";
  if (last == '/' || last == '#')
    return "JSON has no comments";
  if (says("unexpected '}'") || says("unexpected ']'"))
    return "a value is missing, or a comma follows the last one";
  if (says("expected ':'"))
    return "a : must follow the name";
  if (says("number"))
    return "a number is written as 64 or 0.5, and a , must follow each value but the last";
  if (says("expected '}'") || says("expected ']'"))
    return "a , must follow each value but the last";
  return R"(names and texts need "double quotes", and a switch is true or false)";
}

} // namespace

std::vector<JsonMember> read_json_members(const std::filesystem::path& path) {
  const std::string text = decode_text(read_file(path));
  std::istringstream stream(text);
  const auto read_so_far = [&] {
    const std::string_view read = std::string_view(text).substr(
        0, stream.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in));
    return read.substr(0, read.find_last_not_of(white_space) + 1);
  };
  const auto line = [&] {
    return static_cast<std::size_t>(std::ranges::count(read_so_far(), '\n')) + 1;
  };
  const auto fault = [&](std::string_view cause) {
    return Error(ErrorKind::argument, fmt::format("{}, line {}: {}", path.string(), line(), cause));
  };
  std::vector<JsonMember> members;
  const auto note_member = [&](int depth, Json::parse_event_t event, const Json& parsed) {
    using Event = Json::parse_event_t;
    if (depth == 0 && event != Event::object_start && event != Event::object_end)
      throw fault(R"(it must be an object, such as {"rays": 1024})");
    if (depth > 2)
      throw fault("it is nested too deeply");
    if (depth == 1 && event == Event::key) {
      const std::string name = parsed;
      if (std::ranges::count(members, name, &JsonMember::name) > 0)
        throw fault(name + " is given twice; several values go in one list");
      members.push_back({.name = name, .line = line()});
    }
    return true;
  };
  try {
    const Json json = Json::parse(stream, note_member);
    for (JsonMember& member : members)
      member.value = json.at(member.name);
  } catch (const Json::exception& error) {
    throw fault(syntax_fault(error.what(), read_so_far()));
  }
  return members;
}

} // namespace gloam::cli
