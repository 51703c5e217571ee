#pragma once

#include "options.hpp"
#include "subdivided.hpp"

#include <gloam/document.hpp>
#include <gloam/renderer.hpp>

namespace gloam::view {

/// All that decides one picture of a stage.
struct Shot {
  PoseRequest pose{};
  Camera camera{};
  Look look{};

  bool operator==(const Shot&) const = default;
};

/// A file, dressed as the options say and loaded into the current OpenGL context.
class Stage {
public:
  explicit Stage(const Options& options);
  Stage(const Stage&) = delete;
  Stage(Stage&&) = delete;
  Stage& operator=(const Stage&) = delete;
  Stage& operator=(Stage&&) = delete;
  ~Stage() = default;

  [[nodiscard]] const Character& character() const { return character_; }
  [[nodiscard]] bool baked() const { return occlusion_.has_value(); }
  [[nodiscard]] Renderer& renderer() { return renderer_; }

  /// The custom shaders' uniforms, with their initial values.
  [[nodiscard]] const std::map<std::string, std::vector<float>>& uniforms() const {
    return uniforms_;
  }

  /// Draws over the viewport of the bound framebuffer.
  void draw(const Shot& shot);

private:
  Stage(const Options& options, const Document& document);

  Character character_;
  std::optional<Occlusion> occlusion_;
  Renderer renderer_;
  std::optional<Subdivided> subdivided_;
  std::map<std::string, std::vector<float>> uniforms_;
  PoseRequest pose_;
};

/// The options' look with each --set applied. A shader's uniform goes before a look parameter.
[[nodiscard]] Look look_for(const Stage& stage, const Options& options);

} // namespace gloam::view
