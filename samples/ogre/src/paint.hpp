// Paint is a function of the place in space, so it takes no notice of the atlas's seams.

#pragma once

#include "clay.hpp"

namespace gloam::ogre {

/// Red, green and blue from 0 to 1, in sRGB.
using Color = glm::dvec3;

/// A place on the surface, at rest.
struct Spot {
  Point place;
  Point normal;
  Pigment pigment;
};

struct Coat {
  Color color{0};
  double height = 0; ///< Metres above the surface.
  double gloss = 0;  ///< Skin only, as are the rest: from 0 to 1.
  double blood = 0;
  double thin = 0;
};

using Painter = Coat (*)(const Spot&);

Coat paint_skin(const Spot& spot);
Coat paint_eye(const Spot& spot);
Coat paint_hair(const Spot& spot);
Coat paint_ivory(const Spot& spot);
Coat paint_flesh(const Spot& spot);
Coat paint_cloth(const Spot& spot);
Coat paint_leather(const Spot& spot);
Coat paint_brass(const Spot& spot);

} // namespace gloam::ogre
