#pragma once

#include "scene/world.hpp"

namespace gloam {

/// The area and curvature of a part, from its triangles' winding.
struct PartShape {
  double area = 0.0;
  /// The mean cosine between a triangle's normal and its direction from the centroid, weighted by
  /// area and distance: 1 for a sphere, -1 for one that is inside out, and 0 for a flat sheet.
  double convexity = 0.0;
};

/// A part whose convexity is nearer to 0 than this encloses nothing.
inline constexpr double flat_convexity = 0.02;

[[nodiscard]] PartShape shape_of(const World& world, const Part& part);

/// The parts that are toon outlines (inverted hulls): single-sided, facing inward, lying closely
/// over the front of another surface, and with nothing round them. Renderers cull their near side.
/// A room is too far from what it holds, and a lining or a mouth has an outer surface behind it.
/// If such parts have a material of their own, all that use it are outlines.
[[nodiscard]] std::vector<std::size_t> find_outline_shells(const World& world);

} // namespace gloam
