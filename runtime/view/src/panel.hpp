#pragma once

#include "pose_panel.hpp"

#include <imgui.h>

namespace gloam::view {

/// The controls down the left side of the window.
class Panel {
public:
  static constexpr float width = 320.0F;

  /// Returns whether a screenshot was asked for.
  bool show(Session& session);

private:
  PosePanel pose_panel_;
};

/// The handles and captions of Look::wipe, over a picture that fills the rest of the window.
void show_wipe(Look& look);

} // namespace gloam::view
