#pragma once

#include <string>
#include <vector>

namespace gloam::program {

/// The paths that * and ? in `word` match, sorted, since Windows's shells leave that to the
/// program. It is `word` alone if that exists, or if nothing matches.
[[nodiscard]] std::vector<std::string> expand_wildcards(const std::string& word);

} // namespace gloam::program
