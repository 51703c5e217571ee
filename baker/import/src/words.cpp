#include "words.hpp"

#include <algorithm>
#include <charconv>
#include <string>

namespace gloam::importing {
namespace {

/// With the padding that DOS editors and some exporters leave at the end of a file.
bool is_blank(char character) {
  return character == ' ' || (character >= '\t' && character <= '\r') || character == '\0' ||
         character == '\x1A';
}

template <typename Number>
std::optional<Number> parse_whole(std::string_view word) {
  if (word.starts_with('+'))
    word.remove_prefix(1);
  Number number{};
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  if (error != std::errc() || end != word.data() + word.size())
    return std::nullopt;
  return number;
}

template <typename Predicate>
std::string_view take_up_to(std::string_view& text, const Predicate& is_end) {
  const std::string_view taken(text.begin(), std::ranges::find_if(text, is_end));
  text.remove_prefix(taken.size());
  return taken;
}

} // namespace

std::optional<double> to_number(std::string_view word) {
  if (const auto number = parse_whole<double>(word))
    return number;
  std::string with_point(word);
  std::ranges::replace(with_point, ',', '.');
  return parse_whole<double>(with_point);
}

std::optional<std::int64_t> to_integer(std::string_view word) {
  return parse_whole<std::int64_t>(word);
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front()))
    text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back()))
    text.remove_suffix(1);
  return text;
}

std::string_view take_word(std::string_view& text) {
  take_up_to(text, [](char character) { return !is_blank(character); });
  return take_up_to(text, [](char character) { return is_blank(character); });
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = take_up_to(text, [](char c) { return c == '\n' || c == '\r'; });
  text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
  return trimmed(line);
}

std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  for (auto word = take_word(text); !word.empty(); word = take_word(text))
    words.push_back(word);
  return words;
}

} // namespace gloam::importing
