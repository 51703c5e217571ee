#pragma once

#include <gloam/environment.hpp>
#include <gloam/error.hpp>
#include <gloam/look.hpp>
#include <gloam/occlusion.hpp>
#include <gloam/world_vertex.hpp>

#include <filesystem>
#include <memory>
#include <set>
#include <span>

namespace gloam {

/// Material::skin if it is set, or else a guess from the material's name and maps.
[[nodiscard]] bool is_skin(const Material& material);

struct RendererOptions {
  int samples = 4; ///< For multisampling; lowered to what the device has.
  WarningCallback on_warning{};
  std::size_t level_of_detail = 0; ///< It draws drawn_surfaces(character, level_of_detail).
};

/// A surface that the caller has posed.
struct WorldMesh {
  std::span<const WorldVertex> vertices{};
  std::span<const glm::uvec3> triangles{};        ///< Counter-clockwise.
  std::span<const glm::uvec3> shadow_triangles{}; ///< Empty means `triangles`.
  /// Optional: added to each vertex's occlusion in OcclusionMode::blended. With the rest value in
  /// the vertices and the change here, the wipe and View::change work.
  std::span<const float> changes{};
};

/// Draws one character with OpenGL 3.3 or later. The caller's context must be current for every
/// call, the destructor too. Calls do not depend on the context's state, and restore it; but they
/// clear pending errors, and no transform feedback, query or conditional rendering may be active.
class Renderer {
public:
  /// `character` and `occlusion` must outlive the renderer. Without `occlusion`, it is 1.
  /// It starts in make_pose(character), and in studio_environment() unless given another light.
  Renderer(const Character& character, const Occlusion* occlusion,
           const RendererOptions& options = {});
  Renderer(const Renderer&) = delete;
  Renderer(Renderer&& other) noexcept;
  Renderer& operator=(const Renderer&) = delete;
  Renderer& operator=(Renderer&& other) noexcept;
  ~Renderer();

  void set_environment(const Environment& environment);

  /// Costs in proportion to the targets whose weight is not 0 and the vertices that they touch.
  void set_pose(const Pose& pose);

  /// Shades one material, or all, with a fragment shader. Returns its own uniforms and their
  /// initial values. If it does not compile, throws with its file and line and changes nothing.
  std::map<std::string, std::vector<float>> set_shader(const std::filesystem::path& path,
                                                       std::optional<std::size_t> material = {});

  /// What the shaders in use look for in Material::named_maps.
  [[nodiscard]] std::set<std::string> map_names() const;

  /// Draws a copy of `mesh` in place of surfaces_of(character)[surface] and all its instances.
  void replace_surface(std::size_t surface, const WorldMesh& mesh);
  void restore_surface(std::size_t surface);

  /// Composites the frame over the viewport of the bound framebuffer's first draw buffer, within
  /// the scissor: sRGB, premultiplied by alpha, and with the bottom row first whatever the clip
  /// origin.
  void draw(const Camera& camera, const Look& look = {});

  /// How far along the view axis the last frame's surface is at `point`, which runs from (0, 0)
  /// at the top left to (1, 1). Nothing on the background.
  [[nodiscard]] std::optional<float> distance_at(glm::vec2 point) const;

private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

/// From the world to the camera, which looks along -Z.
[[nodiscard]] glm::dmat4 view_matrix(const Camera& camera);

} // namespace gloam
