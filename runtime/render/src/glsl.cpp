#include <render/glsl.hpp>

#include "embedded_shaders.hpp"

#include <internal/files.hpp>

#include <gloam/error.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <regex>
#include <sstream>
#include <utility>

namespace gloam::render {
namespace {

std::string read_include(const std::filesystem::path& path, const std::string& location) {
  try {
    return read_file(path);
  } catch (const Error& failure) {
    throw Error(failure.kind(), location + ": " + failure.what());
  }
}

/// Comments become spaces, so that every line keeps its number.
std::string without_comments(std::string text) {
  if (text.starts_with("\xEF\xBB\xBF"))
    text.erase(0, 3);
  for (std::size_t at = 0; (at = text.find('/', at)) != std::string::npos; ++at) {
    std::size_t end = at;
    if (text.compare(at, 2, "//") == 0)
      end = std::min(text.find('\n', at), text.size());
    else if (text.compare(at, 2, "/*") == 0 && text.find("*/", at + 2) != std::string::npos)
      end = text.find("*/", at + 2) + 2;
    std::replace_if(&text[at], &text[end], [](char letter) { return letter != '\n'; }, ' ');
  }
  return text;
}

/// Splits a line into identifiers and single punctuation characters.
std::vector<std::string> tokens_of(const std::string& line) {
  std::vector<std::string> tokens;
  bool in_word = false;
  for (const unsigned char letter : line) {
    const bool is_word = std::isalnum(letter) != 0 || letter == '_';
    if (is_word && in_word)
      tokens.back() += static_cast<char>(letter);
    else if (std::isspace(letter) == 0)
      tokens.emplace_back(1, static_cast<char>(letter));
    in_word = is_word;
  }
  return tokens;
}

/// Parses "QUALIFIERS storage TYPE NAME = ..., NAME". Bracketed text has already been removed.
void declare(std::vector<std::string> statement, std::string_view storage,
             const std::string& location, std::vector<Glsl::Declaration>& declarations) {
  for (const char* ignored : {"layout", "lowp", "mediump", "highp"})
    std::erase(statement, ignored);
  const auto keyword = std::ranges::find(statement, storage);
  if (statement.end() - keyword < 3)
    return;
  std::string qualifiers;
  for (auto word = statement.begin(); word != keyword; ++word)
    qualifiers += *word + ' ';
  for (auto name = keyword + 2; name != statement.end(); ++name)
    if (name == keyword + 2 || name[-1] == ",")
      declarations.push_back({qualifiers, keyword[1], *name, location});
}

} // namespace

Glsl Glsl::embedded(std::string_view name) {
  Glsl source;
  source.include(std::string(name), {}, "gloam");
  return source;
}

Glsl Glsl::read(const std::filesystem::path& path) {
  Glsl source;
  source.included_.push_back(path.lexically_normal());
  source.lines_.front().location = path.string() + ":1";
  source.append(read_file(path), path);
  return source;
}

void Glsl::append(std::string_view text, const std::filesystem::path& file) {
  std::istringstream stream(without_comments(std::string(text)));
  int number = 0;
  for (std::string line; std::getline(stream, line);) {
    const std::string location = fmt::format("{}:{}", file.string(), ++number);
    const auto tokens = tokens_of(line);
    const std::string directive = tokens.size() > 1 && tokens[0] == "#" ? tokens[1] : "";
    if (directive == "include") {
      const std::size_t open = line.find_first_of("\"<");
      const std::size_t close = line.find_last_of("\">");
      if (open >= close || close == std::string::npos)
        throw Error(ErrorKind::malformed, location + ": write #include \"FILE\"");
      include(line.substr(open + 1, close - open - 1), file, location);
    } else if (directive == "version") {
      lines_.front() = {line, location};
    } else {
      lines_.push_back({line, location});
    }
  }
}

void Glsl::include(const std::string& name, const std::filesystem::path& from,
                   const std::string& location) {
  const std::string_view built_in = embedded_shader(name);
  const std::filesystem::path file =
      built_in.empty() ? (from.parent_path() / name).lexically_normal() : name.c_str();
  if (std::ranges::find(included_, file) != included_.end())
    return;
  included_.push_back(file);
  append(built_in.empty() ? read_include(file, location) : std::string(built_in), file);
}

void Glsl::define(const std::string& name) {
  lines_.insert(lines_.begin() + 1, {"#define " + name, "gloam"});
}

std::string Glsl::text() const {
  std::string text;
  for (const Line& line : lines_)
    text += line.text + '\n';
  return text;
}

std::vector<Glsl::Declaration> Glsl::declarations(std::string_view storage) const {
  std::vector<Declaration> found;
  std::vector<std::string> statement;
  int depth = 0;
  for (const Line& line : lines_) {
    const auto tokens = tokens_of(line.text);
    if (!tokens.empty() && tokens.front() == "#")
      continue;
    for (const std::string& token : tokens) {
      if (token == "(" || token == "{" || token == "[")
        ++depth;
      else if (token == ")" || token == "}" || token == "]")
        --depth;
      else if (depth == 0 && token != ";")
        statement.push_back(token);
      if (depth == 0 && (token == ";" || token == "}"))
        declare(std::exchange(statement, {}), storage, line.location, found);
    }
  }
  return found;
}

bool Glsl::has_pragma(std::string_view words) const {
  const auto wanted = tokens_of("#pragma " + std::string(words));
  return std::ranges::any_of(lines_,
                             [&](const Line& line) { return tokens_of(line.text) == wanted; });
}

std::string Glsl::locate(const std::string& log) const {
  // Mesa writes "0:12(3):", NVIDIA "0(12) :", and AMD, Apple and Intel "ERROR: 0:12:".
  static const std::regex position(R"(^(ERROR: |WARNING: )?0[:(](\d{1,8})(?:\(\d+\)|\))? ?: ?)");
  std::istringstream stream(log);
  std::string located;
  for (std::string line; std::getline(stream, line);) {
    if (std::smatch match; std::regex_search(line, match, position)) {
      const auto number = std::clamp<std::size_t>(std::stoul(match[2]), 1, lines_.size());
      line =
          fmt::format("{}: {}{}", lines_[number - 1].location, match.str(1), match.suffix().str());
    }
    if (!line.empty())
      located += (located.empty() ? "" : "\n") + line;
  }
  return located;
}

} // namespace gloam::render
