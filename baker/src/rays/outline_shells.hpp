#pragma once

#include "scene/world.hpp"

namespace gloam {

/// The area and curvature of a part, from its triangles' winding.
struct PartShape {
  double area = 0.0;
  /// The mean cosine between a triangle's normal and its direction from the centroid, weighted by
  /// area and distance: 1 for a sphere, -1 for one that is inside out, and 0 for a flat sheet.
  double convexity = 0.0;
  /// The length of its mean normal: 0 for a closed shape or a tube, 0.64 for half a tube, and 1 for
  /// a flat sheet.
  double openness = 0.0;
};

/// A part whose convexity is nearer to 0 than this encloses nothing.
inline constexpr double flat_convexity = 0.02;

/// A part of more openness lies on one side of what it covers, as a cape does.
inline constexpr double one_sided_openness = 0.4;

[[nodiscard]] PartShape shape_of(const World& world, const Part& part);

/// Leaves out the parts that are toon outlines (inverted hulls): single-sided, facing inward, lying
/// closely over the front of another surface, and with nothing round them. Renderers cull their
/// near side. A room is too far from what it holds, and a lining or a mouth has an outer surface
/// behind it. A cape covers only one side of the surface under it. If such parts have a material of
/// their own, all that use it are outlines.
[[nodiscard]] World without_outline_shells(World world, const WarningCallback& warn);

} // namespace gloam
