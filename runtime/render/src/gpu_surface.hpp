#pragma once

#include "box.hpp"
#include "geometry.hpp"
#include "open_sky.hpp"
#include "vertex_rules.hpp"

namespace gloam::render {

/// Where one pass looks from. Shaders work about `origin`, near the model, so that a model far
/// from the world's origin loses nothing to single precision.
struct Viewpoint {
  glm::dvec3 origin{0.0};
  glm::dmat4 view{1.0}; ///< From the world.
  glm::dmat4 projection{1.0};
  bool for_shadow = false;
};

/// Places what is drawn next by one matrix, from its own space to the world.
void set_rigid(const ShaderProgram& program, const Viewpoint& viewpoint, const glm::dmat4& matrix);

/// One surface on the GPU, with all that poses it.
class GpuSurface {
public:
  /// `occlusion` may be null. Missing tangents are made to fit `bump_map`.
  GpuSurface(const Character& character, const Surface& surface, const SurfaceOcclusion* occlusion,
             const Texture& bump_map);

  /// Sets the matrices, and so the bounds, alone.
  void place(const Pose& pose);

  /// Takes the present place as the one in which shaders see `rest_position`.
  void mark_rest(const Box& model);

  void morph(const Pose& pose, const ShaderProgram& program);

  /// A term for each vertex, added to its occlusion before the clamp. Empty for none.
  void set_corrections(std::span<const float> terms) { geometry_.set_corrections(terms); }

  void replace(const WorldMesh& mesh);
  void restore() { replacement_.reset(); }

  [[nodiscard]] MeshSetup setup() const;

  /// In the world. It holds the skinned surface, but takes no account of targets.
  [[nodiscard]] const Box& bounds() const { return replacement_ ? replacement_->bounds : bounds_; }

  /// `program` is in use, and was generated for setup().
  void draw(const ShaderProgram& program, const Viewpoint& viewpoint);

private:
  struct Skinning {
    gl::Table influences{};
    gl::Table joints{};
  };
  struct Replacement {
    Geometry geometry{};
    Box bounds{};
  };

  void set_joints(const ShaderProgram& program, const Viewpoint& viewpoint,
                  const std::vector<glm::dmat4>& matrices);

  const Character* character_;
  Surface surface_;
  Geometry geometry_;
  std::optional<Morpher> morpher_;
  std::optional<OpenSky> open_sky_;
  std::optional<Skinning> skinning_;
  std::optional<Replacement> replacement_;
  std::vector<Box> local_bounds_;               ///< Of the vertices that each matrix moves.
  std::vector<std::vector<glm::dmat4>> placed_; ///< surface_matrices() of each instance.
  std::size_t main_matrix_ = 0;                 ///< One that does move some vertex.
  Box bounds_;
  glm::dmat4 world_to_rest_{1.0};
  glm::dmat4 local_to_rest_{1.0};
};

} // namespace gloam::render
