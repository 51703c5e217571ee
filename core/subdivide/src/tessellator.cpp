#include <gloam/tessellator.hpp>

#include "evaluate_plan.hpp"

#include <glm/matrix.hpp>

#include <algorithm>

namespace gloam {
namespace subdivision {
namespace {

constexpr float min_tolerance = 0.01F;

/// The surfaces that one node places, and their occlusion if there is any.
struct Placement {
  std::span<const Surface> surfaces;
  std::span<const std::vector<float>> occlusion;
};

/// Copies of a vertex differ in occlusion where an edge is hard, so a point takes their mean.
PosedCage pose_cage(const Character& character, const Pose& pose, const Welding& welding,
                    const Placement& placement, std::size_t instance) {
  const glm::dmat3 placing(surface_matrices(character, pose, placement.surfaces[0], instance)[0]);
  PosedCage posed{{welding.positions.size(), glm::vec4(0.0F)}, glm::determinant(placing) < 0.0};
  std::vector<float> copies(posed.points.size());
  for (std::size_t index = 0; index < placement.surfaces.size(); ++index) {
    const Surface& surface = placement.surfaces[index];
    const auto positions = pose_vertices(character, pose, surface, instance).positions;
    for (std::size_t vertex = 0; vertex < positions.size(); ++vertex) {
      const auto point = welding.points[welding.first_vertex[surface.primitive] + vertex];
      const float open = placement.occlusion.empty() ? 1.0F : placement.occlusion[index][vertex];
      const float mean = posed.points[point].w;
      posed.points[point] = {positions[vertex], mean + (open - mean) / ++copies[point]};
    }
  }
  return posed;
}

void append(SmoothMesh&& part, SmoothMesh& whole) {
  if (whole.vertices.empty()) {
    whole = std::move(part);
    return;
  }
  const glm::uvec3 offset(whole.vertices.size());
  whole.vertices.insert(whole.vertices.end(), part.vertices.begin(), part.vertices.end());
  for (const auto list : {&SmoothMesh::triangles, &SmoothMesh::hidden_triangles})
    for (const glm::uvec3& triangle : part.*list)
      (whole.*list).push_back(triangle + offset);
}

void check(const TessellationView& view) {
  if (!(view.tolerance >= min_tolerance))
    throw Error(ErrorKind::argument, "the tessellation tolerance must be at least 0.01 pixels");
  if (!(view.field_of_view > 0.0 && view.field_of_view < 180.0) || view.size.x < 1 ||
      view.size.y < 1)
    throw Error(ErrorKind::argument,
                "a view needs at least one pixel, and a field of view between 0 and 180 degrees");
}

void check(std::span<const std::vector<float>> occlusion, const Character& character,
           std::span<const Surface> surfaces) {
  const auto fits = [&](const std::vector<float>& values, const Surface& surface) {
    return values.size() == primitive_of(character, surface).positions.size();
  };
  if (!occlusion.empty() && !std::ranges::equal(occlusion, surfaces, fits))
    throw Error(ErrorKind::argument, "the occlusion needs a value for each vertex of each surface");
}

} // namespace
} // namespace subdivision

struct Tessellator::Impl {
  const Character& character;
  std::vector<Surface> surfaces;
  subdivision::HeightMaps heights;
  std::map<std::size_t, subdivision::LimitSurface> models{}; ///< By mesh.

  void tessellate_node(const Pose& pose, const subdivision::Placement& placement,
                       const TessellationView& view, std::span<SmoothMesh> meshes) const {
    const Surface& first = placement.surfaces[0];
    const subdivision::LimitSurface& model = models.at(first.mesh);
    for (std::size_t instance = 0; instance < instance_count(character, first); ++instance) {
      const auto posed = pose_cage(character, pose, model.cage.welding, placement, instance);
      auto parts = evaluate_plan(model, posed, plan_tessellation(model, posed, view));
      for (std::size_t index = 0; index < placement.surfaces.size(); ++index)
        subdivision::append(std::move(parts[placement.surfaces[index].primitive]), meshes[index]);
    }
  }
};

Tessellator::Tessellator(const Character& character, const TessellatorOptions& options)
    : impl_(new Impl{character, surfaces_of(character),
                     subdivision::read_height_maps(character, options)}) {
  if (!std::isfinite(options.displacement))
    throw Error(ErrorKind::argument, "the displacement must be a finite length");
  for (const Surface& surface : impl_->surfaces)
    if (!impl_->models.contains(surface.mesh))
      impl_->models[surface.mesh] =
          make_limit_surface(character, character.meshes[surface.mesh], impl_->heights);
}

Tessellator::Tessellator(Tessellator&&) noexcept = default;
Tessellator& Tessellator::operator=(Tessellator&&) noexcept = default;
Tessellator::~Tessellator() = default;

std::vector<SmoothMesh> Tessellator::tessellate(const Pose& pose,
                                                std::span<const std::vector<float>> occlusion,
                                                const TessellationView& view) const {
  const std::span<const Surface> surfaces = impl_->surfaces;
  subdivision::check(view);
  subdivision::check(occlusion, impl_->character, surfaces);
  std::vector<SmoothMesh> meshes(surfaces.size());
  for (std::size_t first = 0, count = 0; first < surfaces.size(); first += count) {
    count = 1;
    while (first + count < surfaces.size() && surfaces[first + count].node == surfaces[first].node)
      ++count;
    impl_->tessellate_node(pose,
                           {surfaces.subspan(first, count),
                            occlusion.empty() ? occlusion : occlusion.subspan(first, count)},
                           view, std::span(meshes).subspan(first));
  }
  return meshes;
}

} // namespace gloam
