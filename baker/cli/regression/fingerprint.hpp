// A bake's inputs, each reduced to a few random projections. The distance between two sets of
// projections estimates the Euclidean distance between the data (Johnson and Lindenstrauss, 1984).
// Unlike a hash, they tell rounding from an edit, and a scaled or swapped input from a new one.
#pragma once

#include <gloam/character.hpp>

#include <map>
#include <string>
#include <vector>

namespace gloam::cli {

inline constexpr std::size_t projection_count = 4;

/// That many for each component of a field. Empty for a field that is 0 everywhere.
using Projections = std::vector<float>;

struct JointFingerprint {
  glm::dvec3 position{0.0};
  Projections weights{};
};

/// Of one surface, in the world's space at rest.
struct Fingerprint {
  glm::dvec3 centre{0.0};
  double radius = 0.0;        ///< The RMS distance of its vertices from the centre.
  Projections shape{};        ///< Of the positions about the centre.
  Projections normals{};      ///< Scaled so that a distance is an RMS.
  Projections transparency{}; ///< Likewise, at points all over the triangles.
  std::map<std::string, Projections> targets{}; ///< Of the displacements.
  /// By name. A surface with no skin has the weight 1 for the joint that carries it.
  std::map<std::string, JointFingerprint> joints{};
};

/// One for each of surfaces_of(character).
[[nodiscard]] std::vector<Fingerprint> take_fingerprints(const Character& character);

/// The distance between `a` times `scale` and `b`.
[[nodiscard]] double distance_between(const Projections& a, const Projections& b,
                                      double scale = 1.0);

} // namespace gloam::cli
