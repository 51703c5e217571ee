#pragma once

#include "lighting.hpp"
#include "materials.hpp"
#include "surface_shader.hpp"

namespace gloam::render {

/// A character's surfaces, each with its material and shader.
class Scene {
public:
  /// The inputs of one render pass.
  struct Pass {
    const Viewpoint& viewpoint;
    const Look& look;
    const Lighting* lighting = nullptr; ///< The shadow and the data views need none.
    OcclusionMode occlusion = OcclusionMode::blended;
  };

  Scene(const Character& character, const Occlusion* occlusion, const RendererOptions& options);

  void set_pose(const Pose& pose);
  Uniforms set_shader(const std::filesystem::path& path, std::optional<std::size_t> material);

  [[nodiscard]] std::set<std::string> map_names() const;

  /// Throws if there is no such surface.
  [[nodiscard]] GpuSurface& surface(std::size_t index);

  /// Of the surfaces that are drawn.
  [[nodiscard]] Box bounds() const;

  void draw_shadow(const Pass& pass);

  /// Into a target that has been cleared: opaque surfaces, the background, the floor, masked and
  /// then blended surfaces from back to front.
  void draw(const Pass& pass);

private:
  struct DrawItem {
    GpuSurface surface;
    const Material* material;
    std::shared_ptr<SurfaceShader> shader;
    const gl::Texture* occlusion_map = nullptr;
  };

  void add_occlusion_maps(const Occlusion& occlusion);
  [[nodiscard]] static bool blends(const DrawItem& item, const Look& look);
  [[nodiscard]] const SurfaceShader::Variant& variant(const DrawItem& item, SurfaceShader& shader,
                                                      std::vector<std::string> defines);
  void update_corrections(CorrectionChoice choice);
  void update_light(const Pass& pass);
  void draw_item(DrawItem& item, SurfaceShader& shader, std::vector<std::string> defines,
                 const Pass& pass);
  void draw_color(DrawItem& item, const Pass& pass);
  void draw_solid_depth(DrawItem& item, const Pass& pass);
  void draw_background(const Pass& pass);
  void draw_floor(const Pass& pass);

  const Character* character_;
  const Occlusion* occlusion_;
  Pose pose_;
  std::optional<CorrectionChoice> corrected_; ///< The corrections uploaded for `pose_`.
  std::optional<SceneLight> lit_;             ///< The light that those were evaluated under.
  Material default_material_{.base_color = {0.6F, 0.6F, 0.6F, 1.0F}};
  TextureCache textures_;
  ShaderProgram morph_program_{Glsl::embedded("gloam/morph.vert"),
                               Glsl::embedded("gloam/morph.frag")};
  ShaderProgram background_program_ = ShaderProgram::screen_pass("gloam/background.frag");
  SurfaceShader data_shader_{Glsl::embedded("gloam/data.frag")};
  SurfaceShader shadow_shader_{Glsl::embedded("gloam/shadow.frag")};
  SurfaceShader floor_shader_{Glsl::embedded("gloam/floor.frag")};
  std::vector<DrawItem> items_;    ///< One for each of surfaces_of(character).
  std::vector<DrawItem*> drawn_;   ///< Without hidden surfaces and other levels of detail.
  std::vector<bool> is_drawn_;     ///< For each item, as the file opens.
  std::vector<bool> opens_hidden_; ///< For each item, Pose::hidden at rest.
  Geometry floor_;
  glm::dmat4 floor_matrix_{1.0};
};

} // namespace gloam::render
