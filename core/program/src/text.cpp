#include <program/text.hpp>

#include <internal/numbers.hpp>

#include <gloam/error.hpp>

#include <fmt/format.h>

#include <array>
#include <bit>
#include <cmath>
#include <optional>

namespace gloam::program {
namespace {

/// Controls (C0, DEL, C1), line separators, and the marks that reorder the text after them.
bool is_control(char32_t code) {
  return code < 0x20 || (code >= 0x7F && code <= 0x9F) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069);
}

bool is_character(char32_t code) {
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  return code <= 0x10FFFF && !surrogate && code != 0xFFFE && code != 0xFFFF;
}

/// The bytes of the first character of `text`, or 0 unless that is well-formed and harmless.
std::size_t printable_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length == 0)
    return is_control(lead) ? 0 : 1;
  if (length == 1 || length > 4 || length > text.size())
    return 0;
  char32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80)
      return 0;
    code = (code << 6U) | static_cast<char32_t>(byte & 0x3F);
  }
  constexpr std::array<char32_t, 3> least_code{0x80, 0x800, 0x10000};
  return code >= least_code[length - 2] && is_character(code) && !is_control(code) ? length : 0;
}

} // namespace

double parse_number(std::string_view text, std::string_view what) {
  const auto value = parse_exactly<double>(text);
  if (!value || !std::isfinite(*value))
    throw Error(ErrorKind::argument, fmt::format("{} needs a number, not '{}'", what, text));
  return *value;
}

std::vector<double> parse_numbers(std::string_view text, std::size_t count, std::string_view what) {
  std::vector<double> numbers;
  for (const std::string_view piece : split(text, ','))
    numbers.push_back(parse_number(piece, what));
  if (numbers.size() != count)
    throw Error(ErrorKind::argument,
                fmt::format("{} needs {} numbers between commas, not '{}'", what, count, text));
  return numbers;
}

std::uint64_t parse_integer(std::string_view text, std::string_view what, std::uint64_t minimum,
                            std::uint64_t maximum) {
  const auto value = parse_exactly<std::uint64_t>(text);
  if (!value || *value < minimum || *value > maximum) {
    throw Error(ErrorKind::argument, fmt::format("{} needs a whole number from {} to {}, not '{}'",
                                                 what, minimum, maximum, text));
  }
  return *value;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (auto end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    pieces.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  pieces.push_back(text);
  return pieces;
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = printable_length(text);
    if (length == 0)
      result += fmt::format("\\x{:02x}", static_cast<unsigned char>(text.front()));
    result += text.substr(0, length);
    text.remove_prefix(length == 0 ? 1 : length);
  }
  return result;
}

} // namespace gloam::program
