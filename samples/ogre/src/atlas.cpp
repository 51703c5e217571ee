#include "atlas.hpp"

#include <algorithm>

namespace gloam::ogre {
namespace {

constexpr double gutter = 8.0 / 1024;

struct Tile {
  const QuadGrid* grid;
  Chart chart; ///< From 0, in metres times detail.
};

/// Whole millimetres: mirrored grids then tie exactly, and no machine packs them differently.
double rounded(double metres) {
  return std::max(1.0, std::round(metres * 1000)) / 1000;
}

/// Columns are evenly spaced, so texel density follows vertex density.
Chart measure(const QuadMesh& shape, const QuadGrid& grid) {
  const int rows = static_cast<int>(grid.rows.size()), columns = grid.columns();
  const auto at = [&](int row, int column) {
    return shape.vertices[grid.at(row, column)].position;
  };
  Chart chart{{}, {0}};
  double width = 0;
  for (int row = 0; row < rows; ++row) {
    double height = 0;
    for (int column = 0; column < columns; ++column) {
      width += glm::distance(at(row, column), at(row, column + 1)) / rows;
      height += glm::distance(at(row, column), at(std::max(row - 1, 0), column)) / columns;
    }
    if (row > 0)
      chart.vs.push_back(chart.vs.back() + rounded(height * grid.detail));
  }
  for (int column = 0; column <= columns; ++column)
    chart.us.push_back(rounded(width * grid.detail) * column / columns);
  return chart;
}

/// Lays the tiles out in shelves, if they fit.
std::optional<Atlas> pack_shelves(const std::vector<Tile>& tiles, double scale) {
  Atlas atlas;
  glm::dvec2 corner(gutter / 2);
  double shelf_end = 0;
  for (auto [grid, chart] : tiles) {
    if (corner.x + scale * chart.us.back() + gutter / 2 > 1)
      corner = {gutter / 2, shelf_end + gutter};
    const double bottom = corner.y + scale * chart.vs.back();
    for (double& u : chart.us)
      u = corner.x + scale * u;
    for (double& v : chart.vs)
      v = bottom - scale * v; // Rows go up the image.
    corner.x = chart.us.back() + gutter;
    shelf_end = std::max(shelf_end, bottom);
    if (std::max(chart.us.back(), shelf_end) + gutter / 2 > 1)
      return std::nullopt;
    atlas[grid] = std::move(chart);
  }
  return atlas;
}

} // namespace

Atlas pack_atlas(const std::vector<const QuadMesh*>& shapes) {
  std::vector<Tile> tiles;
  for (const QuadMesh* shape : shapes)
    for (const QuadGrid& grid : shape->grids)
      tiles.push_back({&grid, measure(*shape, grid)});
  std::ranges::stable_sort(tiles, std::greater{},
                           [](const Tile& tile) { return tile.chart.vs.back(); });
  for (double scale = 1;; scale *= 0.98)
    if (auto atlas = pack_shelves(tiles, scale))
      return *atlas;
}

} // namespace gloam::ogre
