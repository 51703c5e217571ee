#pragma once

#include <render/box.hpp>
#include <render/directional_buffers.hpp>
#include <render/geometry.hpp>
#include <render/vertex_rules.hpp>

namespace gloam::render {

/// The camera of one pass. Shaders work relative to `origin`, which is near the model, so that a
/// model far from the world's origin keeps its precision in floats.
struct Viewpoint {
  glm::dvec3 origin{0.0};
  glm::dmat4 view{1.0}; ///< From the world.
  glm::dmat4 projection{1.0};
  bool for_shadow = false;
};

/// Sets the model matrix (local to world) and the front face for the next draw.
void set_rigid(const ShaderProgram& program, const Viewpoint& viewpoint, const glm::dmat4& matrix);

/// One surface on the GPU, with its morph and skinning data.
class GpuSurface {
public:
  /// `occlusion` may be null. Missing tangents are made to fit `bump_map`.
  GpuSurface(const Character& character, const Surface& surface, const SurfaceOcclusion* occlusion,
             const Texture& bump_map);

  /// Gives the shaders' `further_uvs` up to four of the primitive's UV sets.
  void set_further_uvs(std::span<const std::size_t> sets);

  /// Where its vertices lie on an occlusion map, and the value at which each shows it unchanged.
  void set_map_places(std::size_t uv_set, std::span<const float> references);

  /// Updates the matrices and the bounds, but not the morphs.
  void set_transforms(const Pose& pose);

  /// Records the current transform as the one that defines the shaders' `rest_position`.
  void set_rest_transform(const Box& model);

  void morph(const Pose& pose, const ShaderProgram& program);

  /// A term for each vertex, added to its occlusion before the clamp. Empty for none.
  void set_corrections(std::span<const float> terms) { geometry_.set_corrections(terms); }

  void set_light(std::span<const VertexLight> values) { geometry_.set_light(values); }

  void replace(const WorldMesh& mesh);
  void restore() { replacement_.reset(); }

  [[nodiscard]] MeshSetup setup() const;
  [[nodiscard]] bool is_replaced() const { return replacement_.has_value(); }
  [[nodiscard]] bool flat_shaded() const {
    return !replacement_ && primitive_of(*character_, surface_).flat_shaded;
  }

  /// In world space. It accounts for skinning, but not for morph targets.
  [[nodiscard]] const Box& bounds() const { return replacement_ ? replacement_->bounds : bounds_; }

  /// Puts the triangles in order from back to front, by their centres in the first instance.
  void sort_triangles(const Pose& pose, const Viewpoint& viewpoint);

  /// `program` is in use, and was generated for setup().
  void draw(const ShaderProgram& program, const Viewpoint& viewpoint);

private:
  struct Skinning {
    gl::BufferTexture influences{};
    gl::BufferTexture joints{};
  };
  struct Replacement {
    Geometry geometry{};
    Box bounds{};
    std::vector<glm::dvec3> positions{};
    std::vector<glm::uvec3> triangles{};
  };

  void set_joints(const ShaderProgram& program, const Viewpoint& viewpoint,
                  const std::vector<glm::dmat4>& matrices);

  const Character* character_;
  Surface surface_;
  Geometry geometry_;
  std::optional<MorphAccumulator> accumulator_;
  std::optional<DirectionalBuffers> directional_;
  std::optional<Skinning> skinning_;
  std::optional<Replacement> replacement_;
  std::vector<Box> local_bounds_; ///< Of the vertices that each matrix moves.
  std::vector<std::vector<glm::dmat4>> instance_matrices_; ///< surface_matrices() of each instance.
  std::size_t main_matrix_ = 0;                            ///< A matrix that some vertex uses.
  Box bounds_;
  std::vector<glm::dvec3> posed_positions_; ///< Empty until sort_triangles() needs them.
  glm::dmat4 world_to_rest_{1.0};
  glm::dmat4 local_to_rest_{1.0};
};

} // namespace gloam::render
