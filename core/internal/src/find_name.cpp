#include <internal/find_name.hpp>

#include <internal/text.hpp>

#include <gloam/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <vector>

namespace gloam {
namespace {

constexpr std::size_t max_listed_names = 16;
constexpr std::size_t suggested_names = 5;

/// The fewest edits that make `typed` a part of `name` (Sellers, 1980), whatever the case.
std::size_t edits_to_match(std::string_view typed, std::string_view name) {
  const std::string pattern = lower_case(typed.substr(0, 100));
  std::vector<std::size_t> edits(pattern.size() + 1);
  std::iota(edits.begin(), edits.end(), 0);
  std::size_t fewest = pattern.size();
  for (const char letter : lower_case(name.substr(0, 200))) {
    std::size_t diagonal = 0;
    for (std::size_t row = 1; row < edits.size(); ++row) {
      const std::size_t replaced = diagonal + (pattern[row - 1] == letter ? 0 : 1);
      diagonal = edits[row];
      edits[row] = std::min({replaced, edits[row] + 1, edits[row - 1] + 1});
    }
    fewest = std::min(fewest, edits.back());
  }
  return fewest;
}

} // namespace

std::size_t find_name(std::span<const std::string> names, std::string_view name,
                      std::string_view what) {
  if (const auto found = std::ranges::find(names, name); found != names.end())
    return static_cast<std::size_t>(found - names.begin());
  const std::string lack = fmt::format("there is no {} '{}'", what, name);
  if (names.empty())
    throw Error(ErrorKind::argument, lack + ": the model has none");
  if (names.size() <= max_listed_names)
    throw Error(ErrorKind::argument,
                fmt::format("{}; choose from: {}", lack, fmt::join(names, ", ")));
  std::vector<std::tuple<std::size_t, std::size_t, std::string_view>> ranked;
  for (const std::string& other : names)
    ranked.emplace_back(edits_to_match(name, other), other.size(), other);
  std::ranges::sort(ranked);
  std::vector<std::string_view> nearest(suggested_names);
  for (std::size_t rank = 0; rank < suggested_names; ++rank)
    nearest[rank] = std::get<2>(ranked[rank]);
  throw Error(ErrorKind::argument, fmt::format("{}; of the model's {}, the nearest are: {}", lack,
                                               names.size(), fmt::join(nearest, ", ")));
}

} // namespace gloam
