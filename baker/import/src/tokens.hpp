#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace gloam::importing {

/// A whole token as a number, in any locale. The decimal mark may be a comma.
[[nodiscard]] std::optional<double> to_number(std::string_view token);
[[nodiscard]] std::optional<std::int64_t> to_integer(std::string_view token);

[[nodiscard]] std::string_view trimmed(std::string_view text);

/// Removes the first token from `text` and returns it. Empty if there is none.
[[nodiscard]] std::string_view next_token(std::string_view& text);

/// Removes the first line, however it ends, from `text` and returns it trimmed.
[[nodiscard]] std::string_view next_line(std::string_view& text);

[[nodiscard]] std::vector<std::string_view> split_tokens(std::string_view text);

} // namespace gloam::importing
