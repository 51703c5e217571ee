#pragma once

#include "quad_mesh.hpp"

#include <map>

namespace gloam::ogre {

/// Where a grid lies in the texture: the u of each column and the v of each row.
struct Chart {
  std::vector<double> us;
  std::vector<double> vs;
};

using Atlas = std::map<const QuadGrid*, Chart>;

/// Packs the grids of all the shapes into the unit square, each sized by its area and detail.
[[nodiscard]] Atlas pack_atlas(const std::vector<const QuadMesh*>& shapes);

} // namespace gloam::ogre
