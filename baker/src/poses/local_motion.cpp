#include "poses/local_motion.hpp"

#include "poses/patches.hpp"

#include <algorithm>

namespace gloam {
namespace {

constexpr std::size_t most_landmarks = 4096;
constexpr Eigen::Index motion_components = 14;

std::vector<glm::dvec3> scene_positions(const Character& character, const Pose& pose) {
  std::vector<glm::dvec3> positions;
  for (const Surface& surface : surfaces_of(character)) {
    const PosedVertices posed = pose_vertices(character, pose, surface);
    positions.insert(positions.end(), posed.positions.begin(), posed.positions.end());
  }
  return positions;
}

/// Evenly among the wanted vertices. Where those are few, the others may be what covers them.
std::vector<std::uint32_t> choose_landmarks(const std::vector<bool>& wanted) {
  const std::size_t stride = std::ranges::count(wanted, true) / most_landmarks + 1;
  const std::size_t other_stride = 4 * wanted.size() / most_landmarks + 1;
  std::vector<std::uint32_t> landmarks;
  for (std::uint32_t vertex = 0; vertex < wanted.size(); ++vertex)
    if (scramble(vertex) % (wanted[vertex] ? stride : other_stride) == 0)
      landmarks.push_back(vertex);
  return landmarks;
}

} // namespace

LocalMotion::LocalMotion(const Character& character, const Pose& base,
                         const std::vector<bool>& wanted)
    : positions_(scene_positions(character, base)), landmarks_(choose_landmarks(wanted)),
      displacements_(character.targets.size(), 3 * landmarks_.size()) {
  for (std::size_t target = 0; target < character.targets.size(); ++target) {
    Pose pose = base;
    set_weight(character, target, 1.0F, pose);
    const std::vector<glm::dvec3> moved = scene_positions(character, pose);
    for (std::size_t entry = 0; entry < landmarks_.size(); ++entry) {
      const glm::vec3 shift = moved[landmarks_[entry]] - positions_[landmarks_[entry]];
      displacements_.block<1, 3>(target, 3 * entry) << shift.x, shift.y, shift.z;
    }
  }
}

Eigen::MatrixXf LocalMotion::near(std::span<const std::uint32_t> vertices, Random& random) const {
  constexpr std::size_t probes = 24;
  constexpr std::size_t pairs = 12;
  const std::size_t neighbours = std::min<std::size_t>(landmarks_.size(), 256);
  Eigen::MatrixXf strains = Eigen::MatrixXf::Zero(displacements_.rows(), 3 * probes * pairs);
  std::vector<std::pair<double, std::size_t>> nearest(landmarks_.size());
  for (std::size_t probe = 0; probe < probes; ++probe) {
    const glm::dvec3& centre = positions_[vertices[probe * vertices.size() / probes]];
    for (std::size_t entry = 0; entry < landmarks_.size(); ++entry)
      nearest[entry] = {glm::distance(centre, positions_[landmarks_[entry]]), entry};
    std::ranges::partial_sort(nearest, nearest.begin() + neighbours);
    for (std::size_t pair = 0; pair < pairs; ++pair) {
      const auto [distance, other] = nearest[random.below(neighbours)];
      // Motion counts for more the nearer it is, but not without bound.
      if (const double length = distance + 0.1 * nearest[neighbours - 1].first; length > 0.0)
        strains.middleCols(3 * (probe * pairs + pair), 3) =
            (displacements_.middleCols(3 * other, 3) -
             displacements_.middleCols(3 * nearest[0].second, 3)) /
            static_cast<float>(length);
    }
  }
  const auto [lengths, axes] = principal_axes(strains);
  const Eigen::Index components = std::min(motion_components, lengths.size());
  return (lengths.head(components) / std::max(lengths[0], 1e-12F)).asDiagonal() *
         axes.leftCols(components).transpose();
}

} // namespace gloam
