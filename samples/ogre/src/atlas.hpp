#pragma once

#include "clay.hpp"

#include <map>

namespace gloam::ogre {

/// Where a sheet lies in the texture: the u of each column and the v of each row.
struct Chart {
  std::vector<double> us;
  std::vector<double> vs;
};

using Atlas = std::map<const Sheet*, Chart>;

/// Packs the sheets of all the shapes into the unit square, each sized by its area and detail.
[[nodiscard]] Atlas pack_atlas(const std::vector<const Clay*>& shapes);

} // namespace gloam::ogre
