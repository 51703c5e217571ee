#include <internal/blend.hpp>

#include <algorithm>

namespace gloam {
namespace {

void append_linear(const SurfaceOcclusion& surface, std::span<const float> weights,
                   std::vector<float>& values) {
  const std::size_t first = values.size();
  values.resize(first + surface.rest.size());
  for (std::size_t vertex = 0; vertex < surface.rest.size(); ++vertex)
    values[first + vertex] = surface.rest[vertex].w;
  for (const OcclusionDeltas& target : surface.targets)
    if (const float weight = weights[target.target]; weight != 0.0F)
      for (std::size_t entry = 0; entry < target.vertices.size(); ++entry)
        values[first + target.vertices[entry]] += weight * target.deltas[entry].w;
}

std::vector<std::vector<float>> split_by_surface(const Occlusion& occlusion,
                                                 std::span<const float> values) {
  std::vector<std::vector<float>> surfaces;
  for (const SurfaceOcclusion& surface : occlusion.surfaces) {
    const auto own = values.first(surface.rest.size());
    surfaces.emplace_back(own.begin(), own.end());
    values = values.subspan(own.size());
  }
  return surfaces;
}

} // namespace

std::size_t count_vertices(const Occlusion& occlusion) {
  std::size_t count = 0;
  for (const SurfaceOcclusion& surface : occlusion.surfaces)
    count += surface.rest.size();
  return count;
}

std::vector<float> linear_occlusion(const Occlusion& occlusion, std::span<const float> weights) {
  std::vector<float> values;
  values.reserve(count_vertices(occlusion));
  for (const SurfaceOcclusion& surface : occlusion.surfaces)
    append_linear(surface, weights, values);
  return values;
}

std::vector<float> unclamped_occlusion(const Character& character, const Occlusion& occlusion,
                                       const Pose& pose, CorrectionChoice choice) {
  const std::vector<Surface> surfaces = surfaces_of(character);
  std::vector<float> values;
  values.reserve(count_vertices(occlusion));
  for (std::size_t index = 0; index < surfaces.size(); ++index)
    append_linear(occlusion.surfaces.at(index),
                  target_weights(character, pose, surfaces[index].node), values);
  add_corrections(occlusion, pose, choice, values);
  return values;
}

std::vector<std::vector<float>> blend_occlusion(const Character& character,
                                                const Occlusion& occlusion, const Pose& pose,
                                                CorrectionChoice choice) {
  std::vector<float> values = unclamped_occlusion(character, occlusion, pose, choice);
  for (float& value : values)
    value = std::clamp(value, 0.0F, 1.0F);
  return split_by_surface(occlusion, values);
}

std::vector<std::vector<float>> occlusion_corrections(const Occlusion& occlusion, const Pose& pose,
                                                      CorrectionChoice choice) {
  if (occlusion.corrections.mixes.empty() && occlusion.corrections.clips.empty())
    return std::vector<std::vector<float>>(occlusion.surfaces.size());
  std::vector<float> terms(count_vertices(occlusion));
  add_corrections(occlusion, pose, choice, terms);
  return split_by_surface(occlusion, terms);
}

} // namespace gloam
