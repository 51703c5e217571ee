#pragma once

#include "context.hpp"
#include "targets/topology.hpp"

namespace gloam::importing {

/// How far `target` moves each point of `base`, in the space of that point's mesh.
[[nodiscard]] std::vector<glm::vec3> displacements_to(const Topology& target, const Topology& base,
                                                      Context& context);

} // namespace gloam::importing
