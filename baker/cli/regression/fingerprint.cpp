#include "regression/fingerprint.hpp"

#include <baker/transparency.hpp>
#include <internal/skeleton.hpp>

#include <glm/gtc/vec1.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <set>

namespace gloam::cli {
namespace {

/// Sums a field of `Components` numbers, element by element, with random weights. Baselines hold
/// the results, so the weights must never change.
template <int Components>
class Projector {
public:
  void add(std::uint64_t element, const glm::vec<Components, double>& value) {
    // SplitMix64. Each 16 bits are a weight, uniform with the variance 1 / projection_count.
    std::uint64_t bits = (element + 1) * 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
    bits ^= bits >> 31U;
    for (auto& sum : sums_) {
      sum += value * (((bits & 0xFFFFU) * 0x1p-16 - 0.5) * std::numbers::sqrt3);
      bits >>= 16U;
    }
  }

  [[nodiscard]] Projections result(double scale = 1.0) const {
    Projections numbers;
    for (const auto& sum : sums_)
      for (int component = 0; component < Components; ++component)
        numbers.push_back(static_cast<float>(sum[component] * scale));
    return std::ranges::count(numbers, 0.0F) == std::ssize(numbers) ? Projections() : numbers;
  }

private:
  std::array<glm::vec<Components, double>, projection_count> sums_{};
};

void project_shape(const Character& character, const Pose& rest, const Surface& surface,
                   Fingerprint& print) {
  std::vector<glm::dvec3> positions;
  Projector<3> normals;
  for (std::size_t instance = 0; instance < instance_count(character, surface); ++instance) {
    const PosedVertices posed = pose_vertices(character, rest, surface, instance);
    for (std::size_t vertex = 0; vertex < posed.positions.size(); ++vertex) {
      normals.add(positions.size(), posed.normals[vertex]);
      positions.push_back(posed.positions[vertex]);
    }
  }
  const auto count = static_cast<double>(positions.size());
  for (const glm::dvec3& position : positions)
    print.centre += position / count;
  Projector<3> shape;
  double squares = 0.0;
  for (std::size_t vertex = 0; vertex < positions.size(); ++vertex) {
    const glm::dvec3 offset = positions[vertex] - print.centre;
    shape.add(vertex, offset);
    squares += glm::dot(offset, offset);
  }
  print.radius = std::sqrt(squares / count);
  print.shape = shape.result();
  print.normals = normals.result(1.0 / std::sqrt(count));
}

void project_targets(const Character& character, Pose& rest, const Surface& surface,
                     Fingerprint& print) {
  const std::vector<glm::dvec3> base = pose_vertices(character, rest, surface).positions;
  const std::vector<std::size_t>& targets = character.meshes[surface.mesh].targets;
  for (std::size_t slot = 0; slot < targets.size(); ++slot) {
    const std::vector<std::uint32_t>& moved =
        primitive_of(character, surface).morphs[slot].vertices;
    set_weight(character, targets[slot], 1.0F, rest);
    const PosedVertices posed = pose_vertices(character, rest, surface, moved);
    set_weight(character, targets[slot], 0.0F, rest);
    Projector<3> displacements;
    for (std::size_t entry = 0; entry < moved.size(); ++entry)
      displacements.add(moved[entry], posed.positions[entry] - base[moved[entry]]);
    if (Projections result = displacements.result(); !result.empty())
      print.targets[character.targets[targets[slot]]] = std::move(result);
  }
}

/// For each node, the nearest joint of a skin above it.
std::vector<std::optional<std::size_t>> carrying_joints(const Character& character) {
  std::set<std::size_t> joints;
  for (const Skin& skin : character.skins)
    joints.insert(skin.joints.begin(), skin.joints.end());
  std::vector<std::optional<std::size_t>> carriers = parents_of(character);
  for (std::optional<std::size_t>& carrier : carriers)
    while (carrier && !joints.contains(*carrier))
      carrier = carriers[*carrier];
  return carriers;
}

void project_skin(const Character& character, const Pose& rest, const Surface& surface,
                  std::optional<std::size_t> carrier, Fingerprint& print) {
  const Primitive& primitive = primitive_of(character, surface);
  std::map<std::size_t, Projector<1>> weights; // By node.
  if (is_skinned(character, surface)) {
    const Skin& skin = character.skins[*character.nodes[surface.node].skin];
    for (std::size_t entry = 0; entry < primitive.influences.size(); ++entry)
      if (const Influence influence = primitive.influences[entry]; influence.weight > 0.0F)
        weights[skin.joints[influence.joint]].add(entry / primitive.influences_per_vertex,
                                                  glm::dvec1(influence.weight));
  } else if (carrier) {
    for (std::size_t vertex = 0; vertex < primitive.positions.size(); ++vertex)
      weights[*carrier].add(vertex, glm::dvec1(1.0));
  }
  for (const auto& [node, projector] : weights) {
    const std::string& name = character.nodes[node].name;
    const bool is_distinct = !name.empty() && !print.joints.contains(name);
    print.joints[is_distinct ? name : name + "#" + std::to_string(node)] = {
        glm::dvec3(rest.world[node][3]), projector.result()};
  }
}

} // namespace

std::vector<Fingerprint> take_fingerprints(const Character& character) {
  const std::vector<std::optional<std::size_t>> carriers = carrying_joints(character);
  const std::vector<std::vector<float>> transparency = sample_transparency(character);
  Pose rest = rest_pose(character);
  std::vector<Fingerprint> prints;
  for (const Surface& surface : surfaces_of(character)) {
    const std::vector<float>& samples = transparency[prints.size()];
    Fingerprint& print = prints.emplace_back();
    project_shape(character, rest, surface, print);
    project_targets(character, rest, surface, print);
    project_skin(character, rest, surface, carriers[surface.node], print);
    Projector<1> projector;
    for (std::size_t sample = 0; sample < samples.size(); ++sample)
      projector.add(sample, glm::dvec1(samples[sample] / std::sqrt(samples.size())));
    print.transparency = projector.result();
  }
  return prints;
}

double distance_between(const Projections& a, const Projections& b, double scale) {
  double squares = 0.0;
  for (std::size_t index = 0; index < std::max(a.size(), b.size()); ++index) {
    const double difference =
        (index < a.size() ? a[index] * scale : 0.0) - (index < b.size() ? b[index] : 0.0);
    squares += difference * difference;
  }
  return std::sqrt(squares);
}

} // namespace gloam::cli
