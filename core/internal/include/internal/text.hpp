#pragma once

#include <gloam/error.hpp>

#include <string>
#include <string_view>

namespace gloam {

[[nodiscard]] bool is_utf8(std::string_view bytes);

/// Text as UTF-8 with no byte-order mark, from UTF-8, or UTF-16 or UTF-32 with or without a mark.
/// Anything else is taken for Windows-1252, with a warning, since a code page cannot be detected.
[[nodiscard]] std::string decode_text(std::string_view bytes,
                                      const WarningCallback& on_warning = {});

/// Lowers A to Z only, whatever the locale.
[[nodiscard]] std::string lower_case(std::string_view text);

} // namespace gloam
