#pragma once

#include <internal/skeleton.hpp>

namespace gloam {

/// Whether `node` is `above`, or one of its descendants.
[[nodiscard]] inline bool is_under(const Parents& parents, std::optional<std::size_t> node,
                                   std::size_t above) {
  while (node && *node != above)
    node = parents[*node];
  return node.has_value();
}

/// For each node, how many ancestors it has.
[[nodiscard]] std::vector<std::size_t> depths_of(const Parents& parents);

} // namespace gloam
