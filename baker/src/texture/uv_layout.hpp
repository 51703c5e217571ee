#pragma once

#include "samples/surface_points.hpp"

#include <internal/wrap.hpp>

#include <array>
#include <string>

namespace gloam {

/// Triangles of the world, and where they lie on a map that repeats.
struct UvLayout {
  std::vector<glm::uvec3> corners;
  std::vector<std::array<glm::vec2, 3>> uvs;
  std::vector<std::uint32_t> receivers; ///< Into World::receivers, if the surfaces are baked.

  /// Adds a surface's triangles, counter-clockwise in the world. It must have the UV set.
  void add(const World& world, std::size_t surface, std::size_t uv_set);

  [[nodiscard]] glm::vec2 uv_at(const SurfacePoint& point) const;
};

/// The point that a texel shows. Its triangle is one of a UvLayout.
struct TexelPoint {
  std::uint32_t texel = 0;
  SurfacePoint point;
};

/// The point at each texel's centre, on every triangle that covers it. A texel beside an island,
/// which bilinear filtering reads too, gets the nearest point. They are in the triangles' order.
[[nodiscard]] std::vector<TexelPoint> texel_points(const UvLayout& layout, int size);

/// Whether it covers the map so often that its texels must not be listed.
[[nodiscard]] bool is_spread_out(const UvLayout& layout);

/// Why the layout cannot hold a map: "tiled" or "stacked". Mirrored halves can.
[[nodiscard]] std::optional<std::string> layout_fault(const World& world, const UvLayout& layout);

/// The index of a texel in a square map that repeats.
[[nodiscard]] inline std::uint32_t texel_index(glm::ivec2 place, int size) {
  return static_cast<std::uint32_t>(wrapped(place.y, size, Wrap::repeat) * size +
                                    wrapped(place.x, size, Wrap::repeat));
}

} // namespace gloam
