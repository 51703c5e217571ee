#pragma once

#include "reading.hpp"
#include "targets/figure.hpp"

namespace gloam::importing {

/// For each point of `base`, the point of `target` that it becomes; nothing for one that is in no
/// polygon. Points go by their order if they can, and else by the order of the polygons.
/// Throws if the two are not of one topology.
[[nodiscard]] std::vector<std::optional<std::uint32_t>>
match_points(const Figure& base, const Figure& target, Reading& reading);

} // namespace gloam::importing
