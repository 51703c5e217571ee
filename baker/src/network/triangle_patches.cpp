#include "network/triangle_patches.hpp"

#include <internal/bounds.hpp>

#include <Eigen/Core>

#include <algorithm>
#include <numeric>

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

void sort_along_principal_axis(const Eigen::MatrixXf& descriptors, std::span<std::size_t> members) {
  Eigen::MatrixXf centred(descriptors.rows(), members.size());
  for (std::size_t entry = 0; entry < members.size(); ++entry)
    centred.col(entry) = descriptors.col(members[entry]);
  centred.colwise() -= centred.rowwise().mean().eval();
  Eigen::VectorXf axis = centred.col(0) + 0.5F * centred.col(centred.cols() / 2);
  for (int iteration = 0; iteration < 8; ++iteration)
    axis = (centred * (centred.transpose() * axis)).normalized();
  std::vector<std::pair<float, std::size_t>> order;
  order.reserve(members.size());
  for (std::size_t entry = 0; entry < members.size(); ++entry)
    order.emplace_back(axis.dot(centred.col(entry)), members[entry]);
  std::ranges::sort(order);
  std::ranges::transform(order, members.begin(), [](const auto& item) { return item.second; });
}

/// Divides columns into groups of equal size, each ascending, by splitting them along their
/// principal axis (Boley, "Principal Direction Divisive Partitioning", 1998).
void divide(const Eigen::MatrixXf& descriptors, std::span<std::size_t> members, std::size_t parts,
            std::vector<std::vector<std::size_t>>& groups) {
  if (parts <= 1) {
    std::ranges::sort(groups.emplace_back(members.begin(), members.end()));
    return;
  }
  sort_along_principal_axis(descriptors, members);
  const std::size_t cut = members.size() * (parts / 2) / parts;
  divide(descriptors, members.first(cut), parts / 2, groups);
  divide(descriptors, members.subspan(cut), parts - parts / 2, groups);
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
  std::vector<std::size_t> members(triangles.size());
  std::iota(members.begin(), members.end(), 0);
  std::vector<std::vector<std::size_t>> groups;
  divide(describe_triangles(mesh, triangles, influence), members, count, groups);
  std::vector<TrianglePatch> patches;
  for (const std::vector<std::size_t>& group : groups) {
    TrianglePatch& patch = patches.emplace_back();
    for (const std::size_t member : group)
      patch.triangles.push_back(triangles[member]);
    patch.vertices = corners_of(mesh, patch.triangles);
  }
  return patches;
}

} // namespace gloam
