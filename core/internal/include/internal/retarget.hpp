#pragma once

#include <gloam/error.hpp>
#include <gloam/settings.hpp>

namespace gloam {

struct RetargetedMotion {
  std::vector<Clip> clips{};
  std::size_t matched_joints = 0; ///< Of the model.
};

/// The clips of another file, with channels that drive the nodes of `character` and keep its
/// proportions. Joints are matched by role, and else by name. A clip whose name says nothing, as
/// Mixamo's do, takes the file's. Warns of what is left out, and throws if that is the limbs.
[[nodiscard]] RetargetedMotion retarget(const MotionSource& source, const Character& character,
                                        const WarningCallback& warn);

} // namespace gloam
