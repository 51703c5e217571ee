#pragma once

#include "rig/joint_names.hpp"

#include <internal/rig.hpp>

namespace gloam {

/// What decides between nodes whose names say the same. Each array has an entry for each node.
struct RoleEvidence {
  std::vector<JointName> names{};
  Parents parents{}; ///< A copy is under its original.
  std::vector<std::size_t> depths{};
  std::vector<std::size_t> descendants{};
  std::vector<bool> moves_skin{};
  std::vector<glm::dvec3> positions{};
  bool is_mapped = false; ///< The file states the roles, so none is inferred.
};

/// Gives roles to the named `joints` of one skeleton, and to the unnamed ones between them.
[[nodiscard]] Humanoid find_humanoid(const RoleEvidence& evidence,
                                     std::span<const std::size_t> joints);

} // namespace gloam
