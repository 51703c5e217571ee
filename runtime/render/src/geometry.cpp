#include <render/geometry.hpp>

#include <array>
#include <cstddef>

namespace gloam::render {
namespace {

enum class Attribute : GLuint {
  position,
  normal,
  tangent,
  uv,
  color,
  second_uv,
  correction,
  further_uvs,
  last_uvs,
  ambient,
  tilt,
  map_place
};

/// OpenGL takes offsets into buffers as pointers.
const void* as_pointer(std::size_t offset) {
  return reinterpret_cast<const void*>(offset); // NOLINT(performance-no-int-to-ptr)
}

void set_attribute(Attribute attribute, int floats, std::size_t stride = 0,
                   std::size_t offset = 0) {
  glEnableVertexAttribArray(static_cast<GLuint>(attribute));
  glVertexAttribPointer(static_cast<GLuint>(attribute), floats, GL_FLOAT, GL_FALSE,
                        static_cast<GLsizei>(stride), as_pointer(offset));
}

void fill(const gl::Buffer& buffer, std::span<const std::byte> bytes) {
  glBindBuffer(GL_ARRAY_BUFFER, buffer);
  glBufferData(GL_ARRAY_BUFFER, std::ssize(bytes), bytes.data(), GL_STATIC_DRAW);
}

/// With no values, every vertex reads one element of zeros. Disabling the array instead would
/// read the attribute's current value, which is the host's state.
void set_optional(Attribute attribute, int floats, const gl::Buffer& buffer,
                  std::span<const std::byte> values) {
  constexpr std::array<float, 4> zeros{};
  fill(buffer, values.empty() ? std::as_bytes(std::span(zeros)) : values);
  set_attribute(attribute, floats);
  glVertexAttribDivisor(static_cast<GLuint>(attribute), values.empty() ? 1 : 0);
}

} // namespace

void Geometry::upload(const WorldMesh& mesh) {
  glBindVertexArray(array_);
  fill(vertices_, std::as_bytes(mesh.vertices));
  constexpr std::size_t stride = sizeof(WorldVertex);
  set_attribute(Attribute::position, 3, stride, offsetof(WorldVertex, position));
  set_attribute(Attribute::normal, 4, stride, offsetof(WorldVertex, normal));
  set_attribute(Attribute::tangent, 4, stride, offsetof(WorldVertex, tangent));
  set_attribute(Attribute::uv, 2, stride, offsetof(WorldVertex, uv));
  set_attribute(Attribute::second_uv, 2, stride, offsetof(WorldVertex, uv));
  for (const Attribute column : {Attribute::further_uvs, Attribute::last_uvs})
    set_attribute(column, 2, stride, offsetof(WorldVertex, uv));
  set_attribute(Attribute::color, 4, stride, offsetof(WorldVertex, color));
  set_corrections(mesh.changes);
  set_light({});
  set_map_places({});

  const auto visible = static_cast<GLsizeiptr>(mesh.triangles.size_bytes());
  const auto shadow = static_cast<GLsizeiptr>(mesh.shadow_triangles.size_bytes());
  glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, indices_);
  glBufferData(GL_ELEMENT_ARRAY_BUFFER, visible + shadow, nullptr, GL_STATIC_DRAW);
  glBufferSubData(GL_ELEMENT_ARRAY_BUFFER, 0, visible, mesh.triangles.data());
  glBufferSubData(GL_ELEMENT_ARRAY_BUFFER, visible, shadow, mesh.shadow_triangles.data());
  triangle_count_ = mesh.triangles.size();
  shadow_triangle_count_ = mesh.shadow_triangles.size();
}

void Geometry::set_second_uvs(std::span<const glm::vec2> uvs) {
  glBindVertexArray(array_);
  set_optional(Attribute::second_uv, 2, second_uvs_, std::as_bytes(uvs));
}

void Geometry::set_further_uvs(std::span<const glm::mat2x4> uvs) {
  glBindVertexArray(array_);
  fill(further_uvs_, std::as_bytes(uvs));
  set_attribute(Attribute::further_uvs, 4, sizeof(glm::mat2x4));
  set_attribute(Attribute::last_uvs, 4, sizeof(glm::mat2x4), sizeof(glm::vec4));
}

void Geometry::reorder(std::span<const glm::uvec3> triangles) {
  glBindVertexArray(array_);
  glBufferSubData(GL_ELEMENT_ARRAY_BUFFER, 0, static_cast<GLsizeiptr>(triangles.size_bytes()),
                  triangles.data());
}

void Geometry::set_corrections(std::span<const float> corrections) {
  glBindVertexArray(array_);
  set_optional(Attribute::correction, 1, corrections_, std::as_bytes(corrections));
}

void Geometry::set_map_places(std::span<const glm::vec3> places) {
  glBindVertexArray(array_);
  set_optional(Attribute::map_place, 3, map_places_, std::as_bytes(places));
}

void Geometry::set_light(std::span<const VertexLight> values) {
  // With no values, every vertex reads one whose occlusion is negative.
  const std::array none{VertexLight{.occlusion = -1.0F}};
  glBindVertexArray(array_);
  fill(light_, std::as_bytes(values.empty() ? std::span<const VertexLight>(none) : values));
  set_attribute(Attribute::ambient, 3, sizeof(VertexLight), offsetof(VertexLight, ambient));
  set_attribute(Attribute::tilt, 4, sizeof(VertexLight), offsetof(VertexLight, tilt));
  for (const Attribute attribute : {Attribute::ambient, Attribute::tilt})
    glVertexAttribDivisor(static_cast<GLuint>(attribute), values.empty() ? 1 : 0);
}

void Geometry::draw(bool for_shadow) const {
  const bool second_list = for_shadow && shadow_triangle_count_ > 0;
  const std::size_t first = second_list ? triangle_count_ : 0;
  const std::size_t count = second_list ? shadow_triangle_count_ : triangle_count_;
  glBindVertexArray(array_);
  glDrawElements(GL_TRIANGLES, static_cast<GLsizei>(3 * count), GL_UNSIGNED_INT,
                 as_pointer(first * sizeof(glm::uvec3)));
}

} // namespace gloam::render
