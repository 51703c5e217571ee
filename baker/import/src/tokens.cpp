#include "tokens.hpp"

#include <internal/numbers.hpp>

#include <algorithm>
#include <string>

namespace gloam::importing {
namespace {

/// With the padding that DOS editors and some exporters leave at the end of a file.
bool is_blank(char character) {
  return character == ' ' || (character >= '\t' && character <= '\r') || character == '\0' ||
         character == '\x1A';
}

template <typename Number>
std::optional<Number> parse_whole(std::string_view token) {
  if (token.starts_with('+'))
    token.remove_prefix(1);
  return parse_exactly<Number>(token);
}

template <typename Predicate>
std::string_view consume_until(std::string_view& text, const Predicate& is_end) {
  const std::string_view taken(text.begin(), std::ranges::find_if(text, is_end));
  text.remove_prefix(taken.size());
  return taken;
}

} // namespace

std::optional<double> to_number(std::string_view token) {
  if (const auto number = parse_whole<double>(token))
    return number;
  std::string with_point(token);
  std::ranges::replace(with_point, ',', '.');
  return parse_whole<double>(with_point);
}

std::optional<std::int64_t> to_integer(std::string_view token) {
  return parse_whole<std::int64_t>(token);
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front()))
    text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back()))
    text.remove_suffix(1);
  return text;
}

std::string_view next_token(std::string_view& text) {
  consume_until(text, [](char character) { return !is_blank(character); });
  return consume_until(text, [](char character) { return is_blank(character); });
}

std::string_view next_line(std::string_view& text) {
  const std::string_view line = consume_until(text, [](char c) { return c == '\n' || c == '\r'; });
  text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
  return trimmed(line);
}

std::vector<std::string_view> split_tokens(std::string_view text) {
  std::vector<std::string_view> tokens;
  for (auto token = next_token(text); !token.empty(); token = next_token(text))
    tokens.push_back(token);
  return tokens;
}

} // namespace gloam::importing
