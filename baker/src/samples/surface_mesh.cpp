#include "samples/surface_mesh.hpp"

#include "samples/surface_points.hpp"

#include <algorithm>

namespace gloam {
namespace {

void push_distinct(std::vector<std::uint32_t>& entries, IndexLists& lists) {
  std::ranges::sort(entries);
  entries.erase(std::unique(entries.begin(), entries.end()), entries.end());
  lists.push_back(entries);
}

} // namespace

SurfaceMesh::SurfaceMesh(const TracedScene& scene)
    : weld(scene.weld()), areas(receiver_areas(scene.world(), scene.world().positions)) {
  for (const glm::uvec3& corners : scene.world().receivers)
    triangles.push_back(weld.welded_corners(corners));
  const double total = std::accumulate(areas.begin(), areas.end(), 1e-30);
  for (float& area : areas)
    area = static_cast<float>(area / total * areas.size());

  std::vector<std::uint32_t> entries;
  for (std::uint32_t vertex = 0; vertex < weld.size(); ++vertex) {
    positions.push_back(scene.world().positions[weld.representative(vertex)]);
    entries.assign(weld.triangles(vertex).begin(), weld.triangles(vertex).end());
    push_distinct(entries, triangles_at);
    entries.clear();
    for (const std::uint32_t triangle : triangles_at[vertex])
      for (int corner = 0; corner < 3; ++corner)
        if (triangles[triangle][corner] != vertex)
          entries.push_back(triangles[triangle][corner]);
    push_distinct(entries, neighbours);
  }
}

} // namespace gloam
