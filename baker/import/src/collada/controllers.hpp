#pragma once

#include "collada/file.hpp"
#include "source.hpp"

namespace gloam::importing::collada {

/// Where a blend shape's weight is: an item of a <source>, which channels may target.
struct WeightAddress {
  Element source{};
  std::size_t item = 0;
};

/// What an <instance_geometry> or <instance_controller> places.
struct Instance {
  Element element{};
  Element geometry{}; ///< Empty if it is not in the file.
  Element skin{};
};

[[nodiscard]] Instance resolve_instance(const File& file, Element instance);

/// Adds the targets of every <morph> of the geometry, instanced or not: Blender's are not.
void add_morph_targets(const File& file, Element geometry, std::uint32_t first_point,
                       SourceMesh& mesh, std::vector<WeightAddress>& addresses, Context& context);

/// `nodes` has the element of each node of the scene; `node` is the one that has the instance.
void add_skin(const File& file, const Instance& instance, std::span<const Element> nodes,
              std::size_t node, std::uint32_t first_point, SourceMesh& mesh, Context& context);

} // namespace gloam::importing::collada
