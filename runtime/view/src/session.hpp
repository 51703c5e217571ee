#pragma once

#include "model.hpp"

#include <memory>

namespace gloam::view {

/// The window's state: the model and the user's settings. It uses neither GLFW nor ImGui.
class Session {
public:
  Session(Options options, double aspect);

  FrameInputs inputs;
  bool playing = false;
  std::string status; ///< The last action or error.

  [[nodiscard]] Model& model() { return *model_; }
  [[nodiscard]] const std::filesystem::path& file() const { return options_.file; }

  /// Incremented whenever the model is reloaded, which invalidates the last frame.
  [[nodiscard]] int revision() const { return revision_; }

  /// A model, a panorama or a fragment shader, by its extension. A failure only sets `status`.
  void open(const std::filesystem::path& path, double aspect);

  /// Loads the model and shaders again if their files have changed, keeping the view.
  void reload_if_changed();

  void fit(double aspect);
  void advance(double seconds);
  [[nodiscard]] double clip_duration() const;

  /// To the first free NAME-N.png in the current folder.
  void save_screenshot(const Pixels& pixels);

private:
  [[nodiscard]] std::vector<std::filesystem::file_time_type> file_times() const;
  bool try_load(const Options& options, const std::string& success);
  void report(const std::exception& failure);

  Options options_;
  std::vector<std::filesystem::file_time_type> loaded_times_;
  std::unique_ptr<Model> model_;
  int revision_ = 0;
};

} // namespace gloam::view
