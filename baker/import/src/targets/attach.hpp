#pragma once

#include "source.hpp"

#include <internal/edit_document.hpp>

namespace gloam::importing {

// Each gives a target to the meshes that it moves, or to the first if it moves none.
// `displacements` is for each point of the model's topology_of.

void attach_target(Source& source, const std::string& name,
                   std::span<const glm::vec3> displacements);
[[nodiscard]] NewTarget target_for_gltf(const Character& character, const std::string& name,
                                        std::span<const glm::vec3> displacements);

} // namespace gloam::importing
