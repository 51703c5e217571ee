#include "visible/triangle_patches.hpp"

#include "poses/patches.hpp"

#include <internal/bounds.hpp>

#include <algorithm>

namespace gloam {
namespace {

/// Triangles under wholly different influences are as unlike as ones a tenth of the model apart.
constexpr float position_weight = 10.0F;

/// For each triangle a column: its position, and the direction of its vector of influences.
Eigen::MatrixXf describe_triangles(const SurfaceMesh& mesh,
                                   std::span<const std::uint32_t> triangles,
                                   const VertexTable& influence) {
  Bounds<float> bounds;
  for (const std::uint32_t triangle : triangles)
    bounds.add(mesh.positions[mesh.triangles[triangle].x]);
  const float scale = position_weight / (3 * std::max(bounds.diagonal(), 1e-9F));
  const auto columns = static_cast<Eigen::Index>(influence.columns());
  Eigen::MatrixXf descriptors = Eigen::MatrixXf::Zero(columns + 3, triangles.size());
  for (std::size_t entry = 0; entry < triangles.size(); ++entry) {
    auto descriptor = descriptors.col(entry);
    for (int corner = 0; corner < 3; ++corner) {
      const std::uint32_t vertex = mesh.triangles[triangles[entry]][corner];
      // Over the neighbours, since a noisy descriptor would fray the patches' borders.
      for (const std::uint32_t neighbour : mesh.neighbours[vertex])
        descriptor.head(columns) +=
            Eigen::Map<const Eigen::VectorXf>(influence[neighbour].data(), columns);
      descriptor.tail(3) += scale * Eigen::Map<const Eigen::Vector3f>(&mesh.positions[vertex].x);
    }
    descriptor.head(columns).normalize();
  }
  return descriptors;
}

std::vector<std::uint32_t> corners_of(const SurfaceMesh& mesh,
                                      std::span<const std::uint32_t> triangles) {
  std::vector<std::uint32_t> vertices;
  for (const std::uint32_t triangle : triangles)
    for (int corner = 0; corner < 3; ++corner)
      vertices.push_back(mesh.triangles[triangle][corner]);
  std::ranges::sort(vertices);
  vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
  return vertices;
}

} // namespace

std::vector<TrianglePatch> find_triangle_patches(const SurfaceMesh& mesh,
                                                 const std::vector<bool>& wanted,
                                                 const VertexTable& influence, std::size_t size) {
  std::vector<std::uint32_t> triangles;
  for (std::uint32_t triangle = 0; triangle < mesh.triangles.size(); ++triangle)
    if (const glm::uvec3 corners = mesh.triangles[triangle];
        wanted[corners.x] || wanted[corners.y] || wanted[corners.z])
      triangles.push_back(triangle);
  if (triangles.empty())
    return {};
  // A closed mesh has two triangles a vertex. The second bound is for one that repeats triangles.
  const std::size_t count =
      std::max(corners_of(mesh, triangles).size() / size, triangles.size() / (4 * size)) + 1;
  std::vector<TrianglePatch> patches;
  for (const std::vector<std::size_t>& group :
       divide_by_principal_axes(describe_triangles(mesh, triangles, influence), count)) {
    TrianglePatch& patch = patches.emplace_back();
    for (const std::size_t member : group)
      patch.triangles.push_back(triangles[member]);
    patch.vertices = corners_of(mesh, patch.triangles);
  }
  return patches;
}

} // namespace gloam
