#pragma once

#include "reading.hpp"
#include "targets/figure.hpp"

namespace gloam::importing {

/// How far `target` moves each point of `base`, in the space of that point's mesh.
[[nodiscard]] std::vector<glm::vec3> displacements_to(const Figure& target, const Figure& base,
                                                      Reading& reading);

} // namespace gloam::importing
