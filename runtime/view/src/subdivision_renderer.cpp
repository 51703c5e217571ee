#include "subdivision_renderer.hpp"

#include <program/run.hpp>

#include <epoxy/gl.h>

namespace gloam::view {
namespace {

glm::ivec2 viewport_size() {
  glm::ivec4 viewport(0);
  glGetIntegerv(GL_VIEWPORT, &viewport.x);
  return glm::max(glm::ivec2(viewport.z, viewport.w), 1);
}

/// `rest` has the same vertices as `mesh`, or none.
void replace_surface(Renderer& renderer, std::size_t surface, const SmoothMesh& mesh,
                     std::span<const WorldVertex> rest) {
  std::vector<float> changes(rest.size());
  for (std::size_t vertex = 0; vertex < rest.size(); ++vertex)
    changes[vertex] = mesh.vertices[vertex].normal.w - rest[vertex].normal.w;

  std::vector<glm::uvec3> casters = mesh.triangles;
  casters.insert(casters.end(), mesh.hidden_triangles.begin(), mesh.hidden_triangles.end());
  renderer.replace_surface(surface,
                           {rest.empty() ? mesh.vertices : rest, mesh.triangles, casters, changes});
}

} // namespace

SubdivisionRenderer::SubdivisionRenderer(const Character& character, const Occlusion* occlusion,
                                         const SubdivisionOptions& options)
    : character_(character), occlusion_(occlusion), tolerance_(options.tolerance),
      tessellator_(character, {options.displacement, program::warn}) {}

void SubdivisionRenderer::draw(Renderer& renderer, const PoseRequest& pose,
                               const std::vector<bool>& hidden, const Camera& camera, Look look) {
  const Request request{pose,
                        hidden,
                        camera,
                        viewport_size(),
                        look.occlusion,
                        look.corrections,
                        look.wipe || look.view == View::change,
                        look.key > 0.0F || look.floor > 0.0F};
  if (request != drawn_)
    replace_surfaces(renderer, request);
  drawn_ = request;
  if (look.occlusion == OcclusionMode::linear)
    look.occlusion = OcclusionMode::blended; // The vertices hold the linear blend already.
  renderer.draw(camera, look);
}

std::vector<SmoothMesh> SubdivisionRenderer::tessellate(const Request& request,
                                                        OcclusionMode mode) const {
  Pose pose = make_pose(character_, request.pose);
  pose.hidden = request.hidden;
  const bool corrected = mode == OcclusionMode::blended;
  std::vector<std::vector<float>> values;
  if (occlusion_ != nullptr)
    values = blend_occlusion(
        character_, *occlusion_, mode >= OcclusionMode::linear ? pose : rest_pose(character_),
        corrected ? request.corrections : CorrectionChoice{false, false, false});
  return tessellator_.tessellate(pose, values,
                                 {view_matrix(request.camera), request.camera.field_of_view,
                                  request.size, tolerance_, request.shadows});
}

void SubdivisionRenderer::replace_surfaces(Renderer& renderer, const Request& request) const {
  const auto meshes = tessellate(request, request.occlusion);
  const auto rest = request.needs_rest ? tessellate(request, OcclusionMode::rest)
                                       : std::vector<SmoothMesh>(meshes.size());
  for (std::size_t surface = 0; surface < meshes.size(); ++surface)
    replace_surface(renderer, surface, meshes[surface], rest[surface].vertices);
}

} // namespace gloam::view
