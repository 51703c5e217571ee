// Box modelling. A shape is made of grids of quads. A hole cut in one leaves an edge loop, from
// which the next grid is extruded ring by ring until a cap closes it.

#pragma once

#include "skeleton.hpp"

#include <deque>
#include <functional>
#include <set>

namespace gloam::ogre {

/// Per-vertex masks for the procedural textures, each from 0 to 1.
struct PaintMasks {
  double flush = 0; ///< Lips, nose and ears.
  double horn = 0;  ///< Nails, and the dark line of the lashes.
  double wet = 0;   ///< Inside the mouth.
  double thin = 0;  ///< Light passes through.
};

struct Vertex {
  Point position{0};
  std::array<double, joint_count> weights{};
  PaintMasks masks{};
  double jaw = 0;   ///< How far it follows the jaw, from 0 to 1.
  double blink = 0; ///< Degrees by which it turns down about the eye, as the lids close.
  double lip = 0;   ///< Up to 1 on the upper lip, down to -1 on the lower.
};

/// A vertex that follows one joint.
[[nodiscard]] Vertex bound_to(std::size_t node, const Point& position);

/// An edge loop, counter-clockwise as seen from the direction of extrusion.
using Loop = std::vector<std::size_t>;

/// A block of quads in a grid. Columns wrap around a tube.
struct Block {
  int row = 0;
  int column = 0;
  int rows = 0;
  int columns = 0;
};

/// A grid of quads, and one rectangle of the texture atlas.
struct QuadGrid {
  std::vector<Loop> rows{};
  bool is_tube = true;
  double detail = 1; ///< Texels a metre, relative to the other grids.
  std::set<std::pair<int, int>> holes{};

  [[nodiscard]] int columns() const { return static_cast<int>(rows[0].size()) - (is_tube ? 0 : 1); }
  [[nodiscard]] std::size_t at(int row, int column) const;
  /// The row and column of each quad that is not cut out.
  [[nodiscard]] std::vector<std::pair<int, int>> quads() const;
  /// Removes a block, and returns its boundary, starting at its first row and column.
  Loop cut(const Block& block);
};

/// An oval cross-section of a limb.
struct Section {
  Point centre;
  double width = 0; ///< Radius along Limb::across.
  double depth = 0; ///< The other radius.
  Joint joint = head;
  PaintMasks masks{};
};

/// Described on the left, and built on `side`.
struct Limb {
  int side = left;
  Point across = x_axis;
  double exponent = 2; ///< See squircle().
  std::vector<Section> sections{};
};

class QuadMesh {
public:
  std::vector<Vertex> vertices;
  std::deque<QuadGrid> grids; ///< A deque, so that references stay valid.
  double detail = 1;          ///< The texel density of new grids.

  /// New vertices, one for each fraction of a turn 0, 1 / count, 2 / count...
  Loop ring(std::size_t count, const std::function<Vertex(double)>& vertex_at);
  /// Begins a tube, to which the caller adds rows.
  QuadGrid& tube(const Loop& first);
  /// Extrudes a limb from a loop.
  QuadGrid& extrude(const Loop& root, const Limb& limb);
  /// Makes a free-standing limb with `count` vertices around it.
  QuadGrid& extrude(std::size_t count, const Limb& limb);
  /// Closes a loop with a grid whose `columns` lie along `across`, and whose middle is raised.
  QuadGrid& cap(const Loop& boundary, int columns, const Point& across, double rise);

  /// A sculpting grab brush, mirrored in x.
  void grab(const Brush& brush, const Point& move);
  /// Laplacian smoothing of some vertices.
  void relax(const Loop& which, double amount);
  /// Laplacian smoothing of the skin weights.
  void smooth_weights(int passes);

  [[nodiscard]] Point centre_of(const Loop& loop) const;

private:
  [[nodiscard]] std::vector<std::set<std::size_t>> neighbours() const;
};

[[nodiscard]] inline Loop reversed(const Loop& loop) {
  return {loop.rbegin(), loop.rend()};
}

} // namespace gloam::ogre
