// Box modelling. A shape is sheets of quads; a hole cut in one leaves a loop, from which the next
// grows ring by ring until a cap closes it.

#pragma once

#include "skeleton.hpp"

#include <deque>
#include <functional>
#include <set>

namespace gloam::ogre {

/// What the painter knows of a place on the skin, each from 0 to 1.
struct Pigment {
  double flush = 0; ///< Lips, nose and ears.
  double horn = 0;  ///< Nails, and the dark line of the lashes.
  double wet = 0;   ///< Inside the mouth.
  double thin = 0;  ///< Light passes through.
};

struct Vertex {
  Point position{0};
  std::array<double, joint_count> weights{};
  Pigment pigment{};
  double jaw = 0;   ///< How far it follows the jaw, from 0 to 1.
  double blink = 0; ///< Degrees by which it turns down about the eye, as the lids close.
  double lip = 0;   ///< Up to 1 on the upper lip, down to -1 on the lower.
};

/// A vertex that follows one joint.
[[nodiscard]] Vertex bound_to(std::size_t node, const Point& position);

/// Vertices, counter-clockwise as seen from where the shape grows.
using Loop = std::vector<std::size_t>;

/// A block of quads in a sheet. Columns wrap around a tube.
struct Block {
  int row = 0;
  int column = 0;
  int rows = 0;
  int columns = 0;
};

/// A grid of quads, and one rectangle of the texture atlas.
struct Sheet {
  std::vector<Loop> rows{};
  bool is_tube = true;
  double detail = 1; ///< Texels a metre, relative to the other sheets.
  std::set<std::pair<int, int>> holes{};

  [[nodiscard]] int columns() const { return static_cast<int>(rows[0].size()) - (is_tube ? 0 : 1); }
  [[nodiscard]] std::size_t at(int row, int column) const;
  /// The row and column of each quad that is not cut out.
  [[nodiscard]] std::vector<std::pair<int, int>> quads() const;
  /// Removes a block, and returns its rim from its first row and column on.
  Loop cut(const Block& block);
};

/// An oval cross-section of a limb.
struct Section {
  Point centre;
  double width = 0; ///< Radius along Limb::across.
  double depth = 0; ///< The other radius.
  Joint joint = head;
  Pigment pigment{};
};

/// Described on the left, and built on `side`.
struct Limb {
  int side = left;
  Point across = x_axis;
  double exponent = 2; ///< See squircle().
  std::vector<Section> sections{};
};

class Clay {
public:
  std::vector<Vertex> vertices;
  std::deque<Sheet> sheets; ///< A deque, so that references outlive growth.
  double detail = 1;        ///< Of the sheets made from now on.

  /// New vertices, one for each fraction of a turn 0, 1 / count, 2 / count...
  Loop ring(std::size_t count, const std::function<Vertex(double)>& vertex_at);
  /// Begins a tube, to which the caller adds rows.
  Sheet& tube(const Loop& first);
  /// Grows a limb from a loop.
  Sheet& grow(const Loop& root, const Limb& limb);
  /// Grows a limb from nothing, with `count` vertices around it.
  Sheet& grow(std::size_t count, const Limb& limb);
  /// Closes a loop with a grid whose `columns` lie along `across`, and whose middle is raised.
  Sheet& cap(const Loop& rim, int columns, const Point& across, double rise);

  /// Drags what a brush covers, on both sides.
  void grab(const Brush& brush, const Point& move);
  /// Moves vertices toward the mean of their neighbours.
  void relax(const Loop& which, double amount);
  /// Spreads the joints' weights to the neighbours.
  void soften_joints(int passes);

  [[nodiscard]] Point centre_of(const Loop& loop) const;

private:
  [[nodiscard]] std::vector<std::set<std::size_t>> neighbours() const;
};

[[nodiscard]] inline Loop reversed(const Loop& loop) {
  return {loop.rbegin(), loop.rend()};
}

} // namespace gloam::ogre
