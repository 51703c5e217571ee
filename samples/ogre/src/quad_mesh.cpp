#include "quad_mesh.hpp"

#include <algorithm>
#include <complex>

namespace gloam::ogre {
namespace {

/// The axes of a limb's cross-section.
struct Frame {
  Point across;
  Point through;
};

Frame frame_of(const Limb& limb, std::size_t index) {
  const auto& sections = limb.sections;
  const Point& here = sections[index].centre;
  Point along(0);
  if (index > 0)
    along += glm::normalize(here - sections[index - 1].centre);
  if (index + 1 < sections.size())
    along += glm::normalize(sections[index + 1].centre - here);
  along = on_side(limb.side, glm::normalize(along));
  const Point through = glm::normalize(glm::cross(along, on_side(limb.side, limb.across)));
  return {glm::cross(through, along), through};
}

Loop section_ring(QuadMesh& shape, std::size_t count, const Limb& limb, std::size_t index,
                  double phase) {
  const Section& section = limb.sections[index];
  const Frame frame = frame_of(limb, index);
  return shape.ring(count, [&](double around) {
    const glm::dvec2 unit = squircle(2 * pi * (around + phase), limb.exponent);
    Vertex vertex =
        bound_to(node_of(section.joint, limb.side), on_side(limb.side, section.centre) +
                                                        unit.x * section.width * frame.across +
                                                        unit.y * section.depth * frame.through);
    vertex.masks = section.masks;
    return vertex;
  });
}

/// The rotation, in whole vertices, at which a ring in `frame` joins `root` with the least twist.
double phase_of(const QuadMesh& shape, const Loop& root, const Frame& frame) {
  const auto count = static_cast<double>(root.size());
  std::complex<double> agreement;
  for (std::size_t index = 0; index < root.size(); ++index) {
    const Point& point = shape.vertices[root[index]].position;
    agreement += std::complex(glm::dot(point, frame.across), glm::dot(point, frame.through)) *
                 std::polar(1.0, -2 * pi * index / count);
  }
  return std::round(std::arg(agreement) / (2 * pi) * count) / count;
}

/// Rotates the loop's start so that a grid of `columns` inside it best aligns with `across`.
Loop aligned(const QuadMesh& shape, Loop boundary, std::size_t columns, const Point& across) {
  const auto reach = [&](std::size_t start) {
    const auto at = [&](std::size_t step) {
      return glm::dot(shape.vertices[boundary[(start + step) % boundary.size()]].position, across);
    };
    return at(columns) - at(0) + at(boundary.size() / 2) - at(boundary.size() / 2 + columns);
  };
  std::size_t best = 0;
  for (std::size_t start = 1; start < boundary.size(); ++start)
    best = reach(start) > reach(best) ? start : best;
  std::rotate(boundary.begin(), boundary.begin() + best, boundary.end());
  return boundary;
}

/// The rows and columns around a block, counter-clockwise.
std::vector<std::pair<int, int>> boundary_of(const Block& block) {
  std::vector<std::pair<int, int>> boundary;
  std::pair place(block.row, block.column);
  const auto walk = [&](int steps, int up, int along) {
    for (int step = 0; step < steps; ++step, place.first += up, place.second += along)
      boundary.push_back(place);
  };
  walk(block.columns, 0, 1);
  walk(block.rows, 1, 0);
  walk(block.columns, 0, -1);
  walk(block.rows, -1, 0);
  return boundary;
}

/// Coons's patch: the two ruled surfaces between opposite sides, less the one between the corners.
Point coons(const QuadMesh& shape, const QuadGrid& grid, int row, int column) {
  const int rows = static_cast<int>(grid.rows.size()) - 1, columns = grid.columns();
  const double u = 1.0 * column / columns, v = 1.0 * row / rows;
  const auto at = [&](int r, int c) { return shape.vertices[grid.at(r, c)].position; };
  const auto along = [&](int r) { return glm::mix(at(r, 0), at(r, columns), u); };
  return along(row) + glm::mix(at(0, column) - along(0), at(rows, column) - along(rows), v);
}

} // namespace

Vertex bound_to(std::size_t node, const Point& position) {
  Vertex vertex{position};
  vertex.weights[node] = 1;
  return vertex;
}

std::size_t QuadGrid::at(int row, int column) const {
  return rows[row][is_tube ? (column + columns()) % columns() : column];
}

std::vector<std::pair<int, int>> QuadGrid::quads() const {
  std::vector<std::pair<int, int>> places;
  for (int row = 0; row + 1 < std::ssize(rows); ++row)
    for (int column = 0; column < columns(); ++column)
      if (!holes.contains({row, column}))
        places.emplace_back(row, column);
  return places;
}

Loop QuadGrid::cut(const Block& block) {
  for (int row = block.row; row < block.row + block.rows; ++row)
    for (int column = block.column; column < block.column + block.columns; ++column)
      holes.emplace(row, (column + columns()) % columns());
  Loop boundary;
  for (const auto& [row, column] : boundary_of(block))
    boundary.push_back(at(row, column));
  return boundary;
}

Loop QuadMesh::ring(std::size_t count, const std::function<Vertex(double)>& vertex_at) {
  Loop loop;
  for (std::size_t index = 0; index < count; ++index) {
    loop.push_back(vertices.size());
    vertices.push_back(vertex_at(1.0 * index / count));
  }
  return loop;
}

QuadGrid& QuadMesh::tube(const Loop& first) {
  return grids.emplace_back(QuadGrid{.rows = {first}, .detail = detail});
}

QuadGrid& QuadMesh::extrude(const Loop& root, const Limb& limb) {
  const double phase = phase_of(*this, root, frame_of(limb, 0));
  QuadGrid& grid = tube(root);
  for (std::size_t index = 0; index < limb.sections.size(); ++index)
    grid.rows.push_back(section_ring(*this, root.size(), limb, index, phase));
  return grid;
}

QuadGrid& QuadMesh::extrude(std::size_t count, const Limb& limb) {
  QuadGrid& grid = tube(section_ring(*this, count, limb, 0, 0));
  for (std::size_t index = 1; index < limb.sections.size(); ++index)
    grid.rows.push_back(section_ring(*this, count, limb, index, 0));
  return grid;
}

QuadGrid& QuadMesh::cap(const Loop& boundary, int columns, const Point& across, double rise) {
  const int rows = static_cast<int>(boundary.size()) / 2 - columns;
  const Loop border = aligned(*this, boundary, columns, across);
  QuadGrid& grid = grids.emplace_back(
      QuadGrid{.rows = {rows + 1U, Loop(columns + 1)}, .is_tube = false, .detail = detail});
  Point outward(0);
  for (std::size_t index = 0; const auto& [row, column] : boundary_of({0, 0, rows, columns})) {
    grid.rows[row][column] = border[index++];
    outward += glm::cross(vertices[border[index - 1]].position,
                          vertices[border[index % border.size()]].position);
  }
  for (int row = 1; row < rows; ++row)
    for (int column = 1; column < columns; ++column) {
      const double dome = std::sin(pi * row / rows) * std::sin(pi * column / columns);
      Vertex vertex = vertices[grid.at(0, column)];
      vertex.position = coons(*this, grid, row, column) + rise * dome * glm::normalize(outward);
      grid.rows[row][column] = vertices.size();
      vertices.push_back(vertex);
    }
  return grid;
}

void QuadMesh::grab(const Brush& brush, const Point& move) {
  for (Vertex& vertex : vertices) {
    const Point place = vertex.position;
    vertex.position += brush(place) * move;
    if (brush.centre.x != 0)
      vertex.position += brush(on_side(right, place)) * on_side(right, move);
  }
}

void QuadMesh::relax(const Loop& which, double amount) {
  const auto around = neighbours();
  std::vector<Point> means;
  for (const std::size_t index : which)
    means.push_back(centre_of({around[index].begin(), around[index].end()}));
  for (auto mean = means.begin(); const std::size_t index : which)
    vertices[index].position = glm::mix(vertices[index].position, *mean++, amount);
}

void QuadMesh::smooth_weights(int passes) {
  const auto around = neighbours();
  for (int pass = 0; pass < passes; ++pass) {
    const std::vector<Vertex> before = vertices;
    for (std::size_t index = 0; index < vertices.size(); ++index)
      for (const std::size_t other : around[index])
        for (std::size_t joint = 0; joint < joint_count; ++joint)
          vertices[index].weights[joint] +=
              (before[other].weights[joint] - before[index].weights[joint]) /
              (around[index].size() + 1.0);
  }
}

Point QuadMesh::centre_of(const Loop& loop) const {
  Point sum(0);
  for (const std::size_t index : loop)
    sum += vertices[index].position;
  return sum / static_cast<double>(loop.size());
}

std::vector<std::set<std::size_t>> QuadMesh::neighbours() const {
  std::vector<std::set<std::size_t>> around(vertices.size());
  for (const QuadGrid& grid : grids)
    for (const auto& [row, column] : grid.quads()) {
      const std::array quad{grid.at(row, column), grid.at(row, column + 1),
                            grid.at(row + 1, column + 1), grid.at(row + 1, column)};
      for (std::size_t corner = 0; corner < 4; ++corner)
        around[quad[corner]].insert({quad[(corner + 1) % 4], quad[(corner + 3) % 4]});
    }
  return around;
}

} // namespace gloam::ogre
