#include "stencils.hpp"

#include <glm/geometric.hpp>

namespace gloam::subdivision {
namespace {

/// In doubles, since the cross product of a tiny face's derivatives underflows when squared.
glm::vec3 direction_or(const glm::dvec3& vector, const glm::vec3& fallback) {
  const double length = glm::length(vector);
  return length > 0.0 ? glm::vec3(vector * (1.0 / length)) : fallback;
}

} // namespace

void Stencils::add(std::span<const Patch> patches, const PatchCoord& coord) {
  if (coord.face != no_face) {
    const Patch& patch = patches[coord.face];
    const std::size_t count = patch.GetNumControlPoints();
    controls_.resize(count);
    weights_.resize(3 * count);
    float* const value = weights_.data();
    float* const du = value + count;
    float* const dv = du + count;
    patch.GetControlPointIndices(controls_.data());
    patch.EvaluateStencil(&coord.at.x, value, du, dv);
    for (std::size_t entry = 0; entry < count; ++entry)
      if (value[entry] != 0.0F || du[entry] != 0.0F || dv[entry] != 0.0F)
        entries_.push_back(
            {static_cast<std::uint32_t>(controls_[entry]), {value[entry], du[entry], dv[entry]}});
  }
  ends_.push_back(entries_.size());
}

void Stencils::add_control(std::uint32_t control) {
  entries_.push_back({control, {.value = 1.0F}});
  ends_.push_back(entries_.size());
}

void Stencils::clear() {
  entries_.clear();
  ends_.resize(1);
}

glm::vec3 normal_of(const glm::vec3& du, const glm::vec3& dv, const glm::vec3& fallback) {
  return direction_or(glm::cross(glm::dvec3(du), glm::dvec3(dv)), fallback);
}

glm::vec4 tangent_of(const glm::vec3& du, const glm::vec3& dv, const LimitValue<glm::vec2>& uv,
                     const glm::vec3& normal) {
  // The chain rule gives dP/du and dP/dv of the texture, both over the same determinant.
  const float sign = uv.du.x * uv.dv.y < uv.dv.x * uv.du.y ? -1.0F : 1.0F;
  const glm::vec3 rightward = sign * (du * uv.dv.y - dv * uv.du.y);
  const glm::vec3 downward = sign * (dv * uv.du.x - du * uv.dv.x);
  glm::vec3 tangent = direction_or(rightward - normal * glm::dot(normal, rightward), {});
  if (tangent == glm::vec3(0.0F))
    tangent = direction_or(glm::cross(normal, {0.0F, 1.0F, 0.0F}), {1.0F, 0.0F, 0.0F});
  return {tangent, glm::dot(glm::cross(normal, tangent), downward) > 0.0F ? -1.0F : 1.0F};
}

} // namespace gloam::subdivision
