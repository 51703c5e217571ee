#pragma once

#include "session.hpp"

#include <imgui.h>

namespace gloam::view {

/// The sections of the panel that edit the pose: expressions, targets, joints and clips.
class PosePanel {
public:
  void show(Session& session);

private:
  void show_targets(const Character& character, PoseRequest& pose);
  void show_joints(const std::vector<std::string>& names, std::vector<JointRotation>& rotations);

  ImGuiTextFilter target_filter_;
  ImGuiTextFilter joint_filter_;
  std::string selected_joint_;
};

/// All the names from a model that the panel shows, for the font to have their glyphs.
[[nodiscard]] std::string panel_text(const Model& model);

} // namespace gloam::view
