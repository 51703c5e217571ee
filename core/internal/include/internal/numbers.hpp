#pragma once

#include <charconv>
#include <optional>
#include <string_view>

namespace gloam {

/// The whole of `text` as a number, whatever the locale, as std::from_chars reads it.
template <typename Number>
[[nodiscard]] std::optional<Number> parse_exactly(std::string_view text) {
  Number value{};
  const char* begin = text.data();
  const char* end = begin + text.size();
  const auto [stop, error] = std::from_chars(begin, end, value);
  return error == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

// libc++ reads only integers with std::from_chars, before its version 20.
#ifndef __cpp_lib_to_chars
template <>
[[nodiscard]] std::optional<double> parse_exactly(std::string_view text);
#endif

} // namespace gloam
