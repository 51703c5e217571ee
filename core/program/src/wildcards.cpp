#include "wildcards.hpp"

#include <internal/glob.hpp>
#include <internal/text.hpp>

#include <algorithm>
#include <filesystem>

namespace gloam::program {
namespace {

namespace fs = std::filesystem;

bool has_wildcard(const std::string& text) {
  return text.find_first_of("*?") != std::string::npos;
}

bool file_name_matches(const std::string& pattern, const std::string& name) {
  constexpr bool ignores_case = fs::path::preferred_separator == '\\';
  return name.starts_with('.') == pattern.starts_with('.') &&
         (ignores_case ? glob_matches(lower_case(pattern), lower_case(name))
                       : glob_matches(pattern, name));
}

void add_matches(const fs::path& folder, const fs::path& part, std::vector<fs::path>& matches) {
  if (!has_wildcard(part.string())) {
    matches.push_back(folder / part);
    return;
  }
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(folder.empty() ? "." : folder, ignored))
    if (file_name_matches(part.string(), entry.path().filename().string()))
      matches.push_back(folder / entry.path().filename());
}

} // namespace

std::vector<std::string> expand_wildcards(const std::string& word) {
  std::error_code ignored;
  if (!has_wildcard(word) || fs::exists(word, ignored))
    return {word};
  std::vector<fs::path> paths{fs::path(word).root_path()};
  for (const fs::path& part : fs::path(word).relative_path()) {
    std::vector<fs::path> longer;
    for (const fs::path& folder : paths)
      add_matches(folder, part, longer);
    paths = std::move(longer);
  }
  std::vector<std::string> found;
  for (const fs::path& path : paths)
    if (fs::exists(path, ignored))
      found.push_back(path.generic_string());
  std::ranges::sort(found);
  return found.empty() ? std::vector{word} : found;
}

} // namespace gloam::program
