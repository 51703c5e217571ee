#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace gloam::program {

/// The whole of `text` as a finite number, in any locale. `what` names it in the error: "--time".
[[nodiscard]] double parse_number(std::string_view text, std::string_view what);

/// Exactly `count` of them, between commas.
[[nodiscard]] std::vector<double> parse_numbers(std::string_view text, std::size_t count,
                                                std::string_view what);

[[nodiscard]] std::uint64_t parse_integer(std::string_view text, std::string_view what,
                                          std::uint64_t minimum, std::uint64_t maximum);

/// The pieces between separators, empty ones included.
[[nodiscard]] std::vector<std::string_view> split(std::string_view text, char separator);

/// `text` with control characters and bytes that are not UTF-8 written as \xNN, so that a name
/// from a file can neither drive a terminal nor forge a line.
[[nodiscard]] std::string printable(std::string_view text);

} // namespace gloam::program
