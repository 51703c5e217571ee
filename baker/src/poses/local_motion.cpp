#include "poses/local_motion.hpp"

#include "poses/patches.hpp"

#include <algorithm>

namespace gloam {
namespace {

/// Bounds the memory per target, and the nearest-neighbour search per patch.
constexpr std::size_t max_landmarks = 4096;
/// Unwanted vertices only matter as blockers, so they are sampled at least this much more sparsely.
constexpr std::size_t blocker_sparsity = 4;
/// Each patch is described by probes x pairs relative displacements: far more than the components
/// kept, so that the random choice of pairs has little effect on them.
constexpr std::size_t motion_probes = 24;
constexpr std::size_t pairs_per_probe = 12;
/// A probe is paired with landmarks among this many nearest, since near blockers occlude most.
constexpr std::size_t max_probe_neighbours = 256;
/// Added to each pair's distance, as a fraction of the neighbourhood's radius, so that the weight
/// of a very close pair stays bounded.
constexpr double distance_softening = 0.1;
/// The MLP's input size. Targets that these components miss can still enter it directly.
constexpr Eigen::Index motion_components = 14;

std::vector<glm::dvec3> scene_positions(const Character& character, const Pose& pose) {
  std::vector<glm::dvec3> positions;
  for (const Surface& surface : surfaces_of(character)) {
    const PosedVertices posed = pose_vertices(character, pose, surface);
    positions.insert(positions.end(), posed.positions.begin(), posed.positions.end());
  }
  return positions;
}

/// Samples the wanted vertices uniformly, and the others more sparsely because they may occlude
/// them.
std::vector<std::uint32_t> choose_landmarks(const std::vector<bool>& wanted) {
  const std::size_t stride = std::ranges::count(wanted, true) / max_landmarks + 1;
  const std::size_t other_stride = blocker_sparsity * wanted.size() / max_landmarks + 1;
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
  const std::size_t neighbours = std::min<std::size_t>(landmarks_.size(), max_probe_neighbours);
  Eigen::MatrixXf strains =
      Eigen::MatrixXf::Zero(displacements_.rows(), 3 * motion_probes * pairs_per_probe);
  std::vector<std::pair<double, std::size_t>> nearest(landmarks_.size());
  for (std::size_t probe = 0; probe < motion_probes; ++probe) {
    const glm::dvec3& centre = positions_[vertices[probe * vertices.size() / motion_probes]];
    for (std::size_t entry = 0; entry < landmarks_.size(); ++entry)
      nearest[entry] = {glm::distance(centre, positions_[landmarks_[entry]]), entry};
    std::ranges::partial_sort(nearest, nearest.begin() + neighbours);
    for (std::size_t pair = 0; pair < pairs_per_probe; ++pair) {
      const auto [distance, other] = nearest[random.below(neighbours)];
      // Dividing by the distance turns a relative displacement into a strain.
      if (const double length = distance + distance_softening * nearest[neighbours - 1].first;
          length > 0.0)
        strains.middleCols(3 * (probe * pairs_per_probe + pair), 3) =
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
