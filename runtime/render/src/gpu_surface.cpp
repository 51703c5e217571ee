#include <render/gpu_surface.hpp>

#include "tangents.hpp"

#include <glm/ext/matrix_transform.hpp>
#include <glm/matrix.hpp>

#include <algorithm>
#include <cmath>

namespace gloam::render {
namespace {

std::vector<WorldVertex> interleave(const Primitive& primitive, const SurfaceOcclusion* occlusion,
                                    const Texture& bump_map) {
  const auto tangents =
      primitive.tangents.empty() ? generate_tangents(primitive, bump_map) : primitive.tangents;
  std::vector<WorldVertex> vertices(primitive.positions.size());
  for (std::size_t index = 0; index < vertices.size(); ++index) {
    WorldVertex& vertex = vertices[index];
    vertex.position = primitive.positions[index];
    vertex.normal = {primitive.normals[index], occlusion ? occlusion->rest[index].w : 1.0F};
    vertex.tangent = tangents[index];
    if (!primitive.uv_sets.empty() && !primitive.uv_sets[0].empty())
      vertex.uv = primitive.uv_sets[0][index];
    if (!primitive.colors.empty())
      vertex.color = primitive.colors[index];
  }
  return vertices;
}

/// vec4(position delta, 0) and vec4(normal delta, occlusion delta).
MorphAccumulator::Deltas shape_deltas(const Mesh& mesh, const Primitive& primitive,
                                      const SurfaceOcclusion* occlusion) {
  MorphAccumulator::Deltas deltas;
  for (std::size_t slot = 0; slot < mesh.targets.size(); ++slot) {
    const Morph& morph = primitive.morphs[slot];
    for (std::size_t entry = 0; entry < morph.vertices.size(); ++entry)
      deltas.at(mesh.targets[slot], morph.vertices[entry]) = {
          glm::vec4(morph.positions[entry], 0.0F),
          glm::vec4(morph.normals.empty() ? glm::vec3(0.0F) : morph.normals[entry], 0.0F)};
  }
  if (occlusion != nullptr)
    for (const OcclusionDeltas& target : occlusion->targets)
      for (std::size_t entry = 0; entry < target.vertices.size(); ++entry)
        deltas.at(target.target, target.vertices[entry])[1].w = target.deltas[entry].w;
  return deltas;
}

/// A bounding box for each joint. A skinned vertex is a convex combination of its joints'
/// transforms, so the transformed boxes together bound the surface.
std::vector<Box> bounds_by_matrix(const Primitive& primitive, bool skinned) {
  std::vector<Box> boxes(1);
  const std::size_t count = primitive.influences_per_vertex;
  for (std::size_t vertex = 0; vertex < primitive.positions.size(); ++vertex) {
    if (!skinned) {
      boxes[0].add(glm::dvec3(primitive.positions[vertex]));
      continue;
    }
    for (const Influence& influence :
         std::span(primitive.influences).subspan(vertex * count, count)) {
      if (influence.weight == 0.0F)
        continue;
      boxes.resize(std::max<std::size_t>(boxes.size(), influence.joint + 1));
      boxes[influence.joint].add(glm::dvec3(primitive.positions[vertex]));
    }
  }
  return boxes;
}

void set_front_face(const glm::dmat4& matrix) {
  glFrontFace(glm::determinant(glm::dmat3(matrix)) < 0.0 ? GL_CW : GL_CCW);
}

} // namespace

void set_rigid(const ShaderProgram& program, const Viewpoint& viewpoint, const glm::dmat4& matrix) {
  program.set("gloam_model",
              glm::mat4(glm::translate(glm::dmat4(1.0), -viewpoint.origin) * matrix));
  program.set("gloam_model_to_view", glm::mat4(viewpoint.view * matrix));
  program.set("gloam_model_to_clip", glm::mat4(viewpoint.projection * viewpoint.view * matrix));
  set_front_face(matrix);
}

GpuSurface::GpuSurface(const Character& character, const Surface& surface,
                       const SurfaceOcclusion* occlusion, const Texture& bump_map)
    : character_(&character), surface_(surface) {
  const Primitive& primitive = primitive_of(character, surface);
  geometry_.upload({interleave(primitive, occlusion, bump_map), primitive.triangles});
  if (primitive.uv_sets.size() > 1)
    geometry_.set_second_uvs(primitive.uv_sets[1]);
  if (const auto deltas = shape_deltas(character.meshes[surface.mesh], primitive, occlusion);
      !deltas.empty())
    accumulator_.emplace(deltas, primitive.positions.size());
  if (occlusion != nullptr && DirectionalBuffers::has_directions(*occlusion))
    directional_.emplace(*occlusion);
  if (is_skinned(character, surface)) {
    std::vector<glm::vec2> influences;
    influences.reserve(primitive.influences.size());
    for (const Influence& influence : primitive.influences)
      influences.emplace_back(influence.joint, influence.weight);
    skinning_.emplace(Skinning{}).influences.upload(influences);
    main_matrix_ = primitive.influences.front().joint;
  }
  local_bounds_ = bounds_by_matrix(primitive, skinning_.has_value());
}

void GpuSurface::set_further_uvs(std::span<const std::size_t> sets) {
  const Primitive& primitive = primitive_of(*character_, surface_);
  std::vector uvs(primitive.positions.size(), glm::mat2x4(0.0F));
  for (int slot = 0; slot < std::ssize(sets); ++slot)
    if (sets[slot] < primitive.uv_sets.size())
      for (std::size_t vertex = 0; const glm::vec2 uv : primitive.uv_sets[sets[slot]]) {
        glm::vec4& pair = uvs[vertex++][slot / 2];
        pair = slot % 2 == 0 ? glm::vec4(uv, 0.0F, 0.0F) : glm::vec4(glm::vec2(pair), uv);
      }
  geometry_.set_further_uvs(uvs);
}

void GpuSurface::set_map_places(std::size_t uv_set, std::span<const float> references) {
  std::vector<glm::vec3> places;
  for (const glm::vec2 uv : primitive_of(*character_, surface_).uv_sets[uv_set])
    places.emplace_back(uv, references[places.size()]);
  geometry_.set_map_places(places);
}

void GpuSurface::set_transforms(const Pose& pose) {
  posed_positions_.clear();
  instance_matrices_.resize(instance_count(*character_, surface_));
  bounds_ = {};
  for (std::size_t instance = 0; instance < instance_matrices_.size(); ++instance) {
    instance_matrices_[instance] = surface_matrices(*character_, pose, surface_, instance);
    for (std::size_t matrix = 0; matrix < local_bounds_.size(); ++matrix)
      bounds_.add(transformed(local_bounds_[matrix], instance_matrices_[instance][matrix]));
  }
}

void GpuSurface::set_rest_transform(const Box& model) {
  world_to_rest_ = glm::translate(glm::scale(glm::dmat4(1.0), glm::dvec3(1.0 / radius_of(model))),
                                  -model.centre());
  local_to_rest_ = world_to_rest_ * instance_matrices_.front()[main_matrix_];
}

void GpuSurface::morph(const Pose& pose, const ShaderProgram& program) {
  if (!accumulator_)
    return;
  const std::vector<float> weights = target_weights(*character_, pose, surface_.node);
  accumulator_->blend(weights, program);
  if (directional_)
    directional_->blend(weights, program);
}

void GpuSurface::replace(const WorldMesh& mesh) {
  if (!replacement_)
    replacement_ = Replacement{};
  replacement_->geometry.upload(mesh);
  replacement_->bounds = {};
  replacement_->positions.clear();
  for (const WorldVertex& vertex : mesh.vertices)
    replacement_->bounds.add(replacement_->positions.emplace_back(vertex.position));
  replacement_->triangles.assign(mesh.triangles.begin(), mesh.triangles.end());
}

void GpuSurface::sort_triangles(const Pose& pose, const Viewpoint& viewpoint) {
  if (!replacement_ && posed_positions_.empty())
    posed_positions_ = pose_vertices(*character_, pose, surface_).positions;
  const auto& positions = replacement_ ? replacement_->positions : posed_positions_;
  const auto& triangles =
      replacement_ ? replacement_->triangles : primitive_of(*character_, surface_).triangles;
  const glm::dvec3 toward_eye = glm::transpose(viewpoint.view)[2];
  std::vector<std::pair<double, std::size_t>> order;
  order.reserve(triangles.size());
  for (const glm::uvec3& at : triangles) {
    const double z = glm::dot(toward_eye, positions[at.x] + positions[at.y] + positions[at.z]);
    order.emplace_back(std::isnan(z) ? 0.0 : z, order.size());
  }
  std::ranges::sort(order);
  std::vector<glm::uvec3> sorted(order.size());
  std::ranges::transform(order, sorted.begin(),
                         [&](auto entry) { return triangles[entry.second]; });
  (replacement_ ? replacement_->geometry : geometry_).reorder(sorted);
}

MeshSetup GpuSurface::setup() const {
  if (replacement_)
    return {};
  return {accumulator_.has_value(), skinning_.has_value(), directional_.has_value()};
}

void GpuSurface::draw(const ShaderProgram& program, const Viewpoint& viewpoint) {
  program.set("gloam_model_to_rest", glm::mat4(replacement_ ? world_to_rest_ : local_to_rest_));
  if (replacement_) {
    set_rigid(program, viewpoint, glm::dmat4(1.0));
    replacement_->geometry.draw(viewpoint.for_shadow);
    return;
  }
  if (accumulator_) {
    program.set("gloam_position_deltas", accumulator_->sum(0));
    program.set("gloam_normal_deltas", accumulator_->sum(1));
  }
  if (directional_)
    directional_->bind(program);
  for (const auto& matrices : instance_matrices_) {
    if (skinning_)
      set_joints(program, viewpoint, matrices);
    else
      set_rigid(program, viewpoint, matrices.front());
    geometry_.draw(viewpoint.for_shadow);
  }
}

void GpuSurface::set_joints(const ShaderProgram& program, const Viewpoint& viewpoint,
                            const std::vector<glm::dmat4>& matrices) {
  const glm::dmat4 to_scene = glm::translate(glm::dmat4(1.0), -viewpoint.origin);
  std::vector<glm::vec4> rows;
  for (const glm::dmat4& matrix : matrices) {
    const glm::mat4 transposed = glm::transpose(to_scene * matrix);
    rows.insert(rows.end(), {transposed[0], transposed[1], transposed[2]});
  }
  skinning_->joints.upload(rows);
  program.set("gloam_joints", skinning_->joints.texture());
  program.set("gloam_influences", skinning_->influences.texture());
  program.set("gloam_influence_count",
              static_cast<float>(primitive_of(*character_, surface_).influences_per_vertex));
  set_front_face(matrices[main_matrix_]);
}

} // namespace gloam::render
