#pragma once

#include "collada/controllers.hpp"

namespace gloam::importing::collada {

/// Samples the animations into clips. `nodes` has the element of each node, and `weights` the
/// addresses of each mesh's blend shapes.
void add_clips(const File& file, std::span<const Element> nodes,
               std::span<const std::vector<WeightAddress>> weights, Source& source,
               Context& context);

} // namespace gloam::importing::collada
