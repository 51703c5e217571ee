#pragma once

#include "reference/pixels.hpp"

#include <string>

namespace gloam::textbook {

struct ContactPose {
  std::string name;
  PoseRequest request;
  View view; ///< Of the contact, 45 cm wide.
};

/// Poses of a humanoid that stands upright, as an animator would make them: with the palms flat on
/// the body. They share nothing with the baker's samplers but the joints' roles.
[[nodiscard]] std::vector<ContactPose> contact_poses(const Character& character);

} // namespace gloam::textbook
