#pragma once

#include <render/gl.hpp>

#include <gloam/light.hpp>
#include <gloam/renderer.hpp>

namespace gloam::render {

/// Vertex and index buffers, laid out as shaders/vertex.glsl reads them.
class Geometry {
public:
  void upload(const WorldMesh& mesh);

  /// Optional attributes with one value a vertex. An empty span sets it to 0.
  void set_second_uvs(std::span<const glm::vec2> uvs);
  void set_corrections(std::span<const float> corrections);
  void set_map_places(std::span<const glm::vec3> places);
  void set_light(std::span<const VertexLight> values);

  /// Four more UVs for each vertex.
  void set_further_uvs(std::span<const glm::mat2x4> uvs);

  /// The visible triangles that were uploaded, in another order.
  void reorder(std::span<const glm::uvec3> triangles);

  void draw(bool for_shadow) const;

private:
  gl::VertexArray array_;
  gl::Buffer vertices_;
  gl::Buffer indices_;
  gl::Buffer second_uvs_;
  gl::Buffer further_uvs_;
  gl::Buffer corrections_;
  gl::Buffer light_;
  gl::Buffer map_places_;
  std::size_t triangle_count_ = 0;
  std::size_t shadow_triangle_count_ = 0;
};

} // namespace gloam::render
