#pragma once

#include <gloam/error.hpp>
#include <gloam/pose.hpp>
#include <gloam/world_vertex.hpp>

#include <memory>
#include <span>

namespace gloam {

/// A perspective view, and how closely to follow the surface in it.
struct TessellationView {
  glm::dmat4 camera{1.0};      ///< Rigid, from the world to a camera that looks along -Z.
  double field_of_view = 24.0; ///< Degrees, from the bottom of the picture to its top.
  glm::ivec2 size{1024};       ///< Pixels.
  /// How far a triangle may lie from the limit surface, in pixels at its depth. At least 0.01.
  float tolerance = 0.5F;
  bool shadows = true; ///< Whether to fill SmoothMesh::hidden_triangles.
};

/// One surface and all its instances. Copies of a vertex along a seam, in this mesh or in that of
/// another primitive, have the same position to the bit.
struct SmoothMesh {
  std::vector<WorldVertex> vertices{};
  std::vector<glm::uvec3> triangles{}; ///< Potentially visible. Counter-clockwise.
  /// The rest of the surface, off screen or back-facing, tessellated more coarsely for shadows.
  std::vector<glm::uvec3> hidden_triangles{};
};

struct TessellatorOptions {
  /// World units along the normal from black to white in a material's "height" map.
  /// Mid grey does not move.
  float displacement = 0.0F;
  WarningCallback on_warning{};
};

/// Takes a character's meshes as control meshes, and tessellates their limit surfaces adaptively
/// for a view. The scheme is chosen as in refine(). Needs no OpenGL.
class Tessellator {
public:
  /// `character` must outlive the tessellator.
  explicit Tessellator(const Character& character, const TessellatorOptions& options = {});
  Tessellator(const Tessellator&) = delete;
  Tessellator(Tessellator&& other) noexcept;
  Tessellator& operator=(const Tessellator&) = delete;
  Tessellator& operator=(Tessellator&& other) noexcept;
  ~Tessellator();

  /// Morphs and skins the cages, then tessellates: one mesh for each of surfaces_of(character).
  /// `occlusion` is what blend_occlusion() returns; if it is empty, the occlusion is 1.
  [[nodiscard]] std::vector<SmoothMesh> tessellate(const Pose& pose,
                                                   std::span<const std::vector<float>> occlusion,
                                                   const TessellationView& view) const;

private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

} // namespace gloam
