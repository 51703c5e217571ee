#pragma once

#include <span>
#include <string>
#include <string_view>

namespace gloam {

/// The index of `name`. If it is not there, throws an error that lists a few names, or of many the
/// most similar ones. `what` is "target", "clip" or the like.
[[nodiscard]] std::size_t find_name(std::span<const std::string> names, std::string_view name,
                                    std::string_view what);

} // namespace gloam
