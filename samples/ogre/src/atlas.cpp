#include "atlas.hpp"

#include <algorithm>

namespace gloam::ogre {
namespace {

constexpr double gutter = 8.0 / 1024;

struct Tile {
  const Sheet* sheet;
  Chart chart; ///< From 0, in metres times detail.
};

/// Whole millimetres: mirrored sheets then tie exactly, and no machine packs them differently.
double rounded(double metres) {
  return std::max(1.0, std::round(metres * 1000)) / 1000;
}

/// Columns are evenly spaced, so texels crowd where the vertices do.
Chart measure(const Clay& clay, const Sheet& sheet) {
  const int rows = static_cast<int>(sheet.rows.size()), columns = sheet.columns();
  const auto at = [&](int row, int column) {
    return clay.vertices[sheet.at(row, column)].position;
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
      chart.vs.push_back(chart.vs.back() + rounded(height * sheet.detail));
  }
  for (int column = 0; column <= columns; ++column)
    chart.us.push_back(rounded(width * sheet.detail) * column / columns);
  return chart;
}

/// Lays the tiles out in shelves, if they fit.
std::optional<Atlas> shelve(const std::vector<Tile>& tiles, double scale) {
  Atlas atlas;
  glm::dvec2 corner(gutter / 2);
  double shelf_end = 0;
  for (auto [sheet, chart] : tiles) {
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
    atlas[sheet] = std::move(chart);
  }
  return atlas;
}

} // namespace

Atlas pack_atlas(const std::vector<const Clay*>& shapes) {
  std::vector<Tile> tiles;
  for (const Clay* clay : shapes)
    for (const Sheet& sheet : clay->sheets)
      tiles.push_back({&sheet, measure(*clay, sheet)});
  std::ranges::stable_sort(tiles, std::greater{},
                           [](const Tile& tile) { return tile.chart.vs.back(); });
  for (double scale = 1;; scale *= 0.98)
    if (auto atlas = shelve(tiles, scale))
      return *atlas;
}

} // namespace gloam::ogre
