// Procedural solid textures: functions of position, and so continuous across UV seams.

#pragma once

#include "quad_mesh.hpp"

namespace gloam::ogre {

/// Red, green and blue from 0 to 1, in sRGB.
using Color = glm::dvec3;

/// A point on the surface, at rest.
struct SurfacePoint {
  Point place;
  Point normal;
  PaintMasks masks;
};

struct TexelValues {
  Color color{0};
  double height = 0; ///< Metres above the surface.
  double gloss = 0;  ///< Skin only, as are the rest: from 0 to 1.
  double blood = 0;
  double thin = 0;
};

using Painter = TexelValues (*)(const SurfacePoint&);

TexelValues paint_skin(const SurfacePoint& surface);
TexelValues paint_eye(const SurfacePoint& surface);
TexelValues paint_hair(const SurfacePoint& surface);
TexelValues paint_ivory(const SurfacePoint& surface);
TexelValues paint_flesh(const SurfacePoint& surface);
TexelValues paint_cloth(const SurfacePoint& surface);
TexelValues paint_leather(const SurfacePoint& surface);
TexelValues paint_brass(const SurfacePoint& surface);

} // namespace gloam::ogre
