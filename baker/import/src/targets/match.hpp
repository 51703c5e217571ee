#pragma once

#include "context.hpp"
#include "targets/topology.hpp"

namespace gloam::importing {

/// For each point of `base`, the point of `target` that it becomes; nothing for one that is in no
/// polygon. Points go by their order if they can, and else by the order of the polygons.
/// Throws if the two are not of one topology.
[[nodiscard]] std::vector<std::optional<std::uint32_t>>
match_points(const Topology& base, const Topology& target, Context& context);

} // namespace gloam::importing
