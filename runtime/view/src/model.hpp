#pragma once

#include "options.hpp"
#include "subdivision_renderer.hpp"

#include <gloam/document.hpp>
#include <gloam/renderer.hpp>

namespace gloam::view {

/// The inputs of one frame.
struct FrameInputs {
  PoseRequest pose{};
  Camera camera{};
  Look look{};
  std::map<std::size_t, bool> shown_parts{}; ///< Overrules the pose, for some of Model::parts().

  bool operator==(const FrameInputs&) const = default;
};

/// A file with the options' overrides applied, loaded into the current OpenGL context.
class Model {
public:
  explicit Model(const Options& options);
  Model(const Model&) = delete;
  Model(Model&&) = delete;
  Model& operator=(const Model&) = delete;
  Model& operator=(Model&&) = delete;
  ~Model() = default;

  [[nodiscard]] const Character& character() const { return character_; }
  [[nodiscard]] bool baked() const { return occlusion_.has_value(); }
  [[nodiscard]] Renderer& renderer() { return renderer_; }

  /// Those that are not hidden, at the chosen level of detail.
  [[nodiscard]] const std::vector<Surface>& surfaces() const { return surfaces_; }

  /// The nodes worth posing: skins' joints, animated nodes and the inputs of joint corrections.
  [[nodiscard]] const std::vector<std::string>& joint_names() const { return joint_names_; }

  /// Those that were baked with --removable.
  [[nodiscard]] std::span<const RemovablePart> parts() const;

  [[nodiscard]] Pose pose_of(const FrameInputs& inputs) const;

  /// `pose`, in the first clip of the motion files if it names no clip.
  [[nodiscard]] PoseRequest with_motion(PoseRequest pose) const;

  /// The way that the character faces, in degrees from +Z toward +X.
  [[nodiscard]] double facing() const;

  /// The custom shaders' uniforms, with their initial values.
  [[nodiscard]] const std::map<std::string, std::vector<float>>& uniforms() const {
    return uniforms_;
  }

  /// Draws over the viewport of the bound framebuffer. The light is turned by facing().
  void draw(const FrameInputs& inputs);

private:
  Model(const Options& options, const Document& document);

  Character character_;
  std::vector<std::string> motion_clips_;
  std::optional<Occlusion> occlusion_;
  std::vector<Surface> surfaces_;
  std::vector<std::string> joint_names_;
  Renderer renderer_;
  std::optional<SubdivisionRenderer> subdivision_;
  std::map<std::string, std::vector<float>> uniforms_;
  PoseRequest pose_;
  std::map<std::size_t, bool> shown_parts_;
};

/// The options' look with each --set applied. A shader's uniform takes precedence.
[[nodiscard]] Look look_for(const Model& model, const Options& options);

} // namespace gloam::view
