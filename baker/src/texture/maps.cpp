#include "texture/maps.hpp"

#include "scene/limit_surface.hpp"
#include "scene/parts.hpp"
#include "scene/texture.hpp"
#include "texture/map_filter.hpp"

#include <internal/names.hpp>
#include <internal/occlusion_maps.hpp>

#include <fmt/core.h>

#include <map>

namespace gloam {
namespace {

constexpr int offset_rounds = 2;
constexpr int fit_points = 12; ///< On each triangle.
constexpr int reference_rounds = 24;

/// One material's triangles.
struct MapLayouts {
  UvLayout traced;
  UvLayout others; ///< Ignored surfaces and lower levels of detail, which show their vertices.
};

MapLayouts layouts_of(const World& world, const OcclusionMap& map, std::size_t uv_set) {
  MapLayouts layouts;
  for (const std::size_t surface : map.surfaces)
    (world.parts[surface].receives ? layouts.traced : layouts.others).add(world, surface, uv_set);
  return layouts;
}

/// A map for each material, but for those that are white all over and not traced.
std::vector<OcclusionMap> list_maps(const World& world, const Occlusion& occlusion) {
  std::map<std::optional<std::size_t>, std::vector<std::size_t>> by_material;
  for (std::size_t surface = 0; surface < world.surface_count; ++surface)
    by_material[world.parts[surface].primitive().material].push_back(surface);
  const auto is_baked = [&](std::size_t surface) {
    return world.parts[surface].receives ||
           std::ranges::any_of(occlusion.surfaces[surface].rest,
                               [](const glm::vec4& vertex) { return vertex.w < 1.0F; });
  };
  std::vector<OcclusionMap> maps;
  for (auto& [material, surfaces] : by_material)
    if (std::ranges::any_of(surfaces, is_baked))
      maps.push_back({std::move(surfaces)});
  return maps;
}

/// Why a material gets a ramp, if it does.
std::optional<std::string> map_fault(const World& world, const OcclusionMap& map,
                                     std::size_t uv_set) {
  std::vector<Part> lacking;
  for (const std::size_t surface : map.surfaces)
    if (!has_uvs_for(world.parts[surface].primitive(), {.uv_set = uv_set}))
      lacking.push_back(world.parts[surface]);
  if (!lacking.empty())
    return fmt::format("UV set {} is missing on {}", uv_set, quoted_names(lacking));
  const MapLayouts layouts = layouts_of(world, map, uv_set);
  if (layouts.traced.uvs.empty())
    return "only lower levels of detail have it";
  const std::optional<std::string> fault = layout_fault(world, layouts.traced);
  if (fault || is_spread_out(layouts.others))
    return fmt::format("UV set {} is {}", uv_set, fault.value_or("tiled"));
  return std::nullopt;
}

/// Sets the UV set of the maps that can have one.
void choose_uv_sets(const World& world, std::size_t uv_set, const WarningCallback& warn,
                    std::vector<OcclusionMap>& maps) {
  std::map<std::string, std::vector<std::string>> remarks;
  for (OcclusionMap& map : maps) {
    const std::string name = map_name(*world.character, map);
    if (const std::optional<std::string> fault = map_fault(world, map, uv_set))
      remarks[*fault + ", so the occlusion map is a ramp that shows the vertices' values; for "
                       "finer detail, unwrap into another set and give it with --uv-set"]
          .push_back(name);
    else
      map.uv_set = uv_set;
    const std::optional<std::size_t> slot = world.parts[map.surfaces[0]].primitive().material;
    if (slot && world.character->materials[*slot].has_occlusion_map)
      remarks["the bake's occlusion map takes the place of the model's own, whose image stays as "
              "it is; a bake without --texture puts it back"]
          .push_back(name);
    if (slot && world.character->materials[*slot].unlit)
      remarks["other viewers show no occlusion map on an unlit or MToon material"].push_back(name);
  }
  for (const auto& [remark, names] : remarks)
    if (warn)
      warn(fmt::format("material{} {}: {}", names.size() > 1 ? "s" : "", quoted_list(names),
                       remark));
}

/// Moves the values of a layout's vertices toward the least-squares fit of the grid's offsets, by
/// Jacobi's method. After few rounds they are smoother than that.
void fit_offsets(const UvLayout& layout, const TexelGrid& grid, int rounds,
                 std::vector<float>& fitted) {
  Random random(0, 0);
  const std::vector<SurfacePoint> points =
      scatter_points(std::vector<float>(layout.uvs.size(), fit_points), random);
  std::vector<TexelValue> values(points.size());
  std::ranges::transform(points, values.begin(),
                         [&](const SurfacePoint& point) { return grid.at(layout.uv_at(point)); });
  std::vector<glm::vec2> steps(fitted.size(), glm::vec2(0.0F));
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t index = 0; index < points.size(); ++index) {
      const glm::uvec3 corners = layout.corners[points[index].triangle];
      const glm::vec3 weights = points[index].barycentric();
      const float error = values[index].offset - interpolated(fitted, corners, weights);
      for (int corner = 0; corner < 3; ++corner)
        steps[corners[corner]] +=
            weights[corner] * (values[index].seen + 0.01F) * glm::vec2(error, 1.0F);
    }
    for (const glm::uvec3& corners : layout.corners)
      for (const std::uint32_t vertex : {corners.x, corners.y, corners.z})
        if (const glm::vec2 step = std::exchange(steps[vertex], glm::vec2(0.0F)); step.y > 0.0F)
          fitted[vertex] += step.x / step.y;
  }
}

/// The vertices' means plus the offsets that a layout's points have on average round them. The
/// copies of a vertex get one offset, or a seam would show.
std::vector<float> traced_means(const UvLayout& layout, const TexelGrid& grid, const Weld& weld,
                                std::vector<float> means) {
  std::vector<float> offsets(means.size());
  fit_offsets(layout, grid, offset_rounds, offsets);
  for (std::uint32_t welded = 0; welded < weld.size(); ++welded) {
    glm::vec2 sum(0.0F, 1e-9F);
    for (const std::uint32_t vertex : weld.vertices(welded))
      sum += glm::vec2(offsets[vertex], offsets[vertex] != 0.0F ? 1.0F : 0.0F);
    for (const std::uint32_t vertex : weld.vertices(welded))
      means[vertex] = std::clamp(means[vertex] + sum.x / sum.y, 0.0F, 1.0F);
  }
  return means;
}

/// The map is the mean occlusion as far as the vertices can hold it, plus the detail. A runtime
/// takes the references from it to get that detail back.
Image bake_map(const MapLayouts& layouts, const BakeSettings& settings, const Weld& weld,
               TexelTracer& tracer, const Progress& progress, std::vector<float>& references) {
  const auto size = static_cast<int>(settings.texture_size);
  const std::vector<TexelPoint> points = texel_points(layouts.traced, size);
  const std::vector<TexelValue> values = tracer.trace(layouts.traced, points, progress);
  TexelGrid grid(size, layouts.traced, points, values);
  grid.denoise(tracer.rays_per_texel());
  const std::vector<float> means = traced_means(layouts.traced, grid, weld, tracer.vertex_means());
  grid.set_offsets(layouts.traced, points, values, means);
  for (const auto& [texel, point] : texel_points(layouts.others, size))
    grid.fill(texel,
              interpolated(means, layouts.others.corners[point.triangle], point.barycentric()));
  grid.pad();
  // They differ from the means where points share a texel, as on mirrored halves.
  std::vector<float> fitted = means;
  for (const UvLayout* layout : {&layouts.traced, &layouts.others}) {
    fit_offsets(*layout, grid, reference_rounds, fitted);
    for (const glm::uvec3& corners : layout->corners)
      for (const std::uint32_t vertex : {corners.x, corners.y, corners.z})
        references[vertex] = std::clamp(fitted[vertex], 0.0F, 1.0F);
  }
  return grid.image(static_cast<float>(settings.minimum));
}

BakeStatistics add_maps(const Character& character, const WarningCallback& warn,
                        const Progress& progress, Occlusion& occlusion) {
  constexpr double poses_share = 0.05;
  BakeSettings settings = *occlusion.settings;
  settings.fit = Fit::visible; // The back of a double-sided surface is seen in any bake.
  TracedScene scene(character, shaded_proxy(character, settings), settings, nullptr,
                    Traversal::fast);
  std::vector<OcclusionMap> maps = list_maps(scene.world(), occlusion);
  if (maps.empty())
    return {};
  choose_uv_sets(scene.world(), settings.uv_set, warn, maps);
  TexelTracer tracer(character, occlusion, scene, part_of(progress, 0.0, poses_share));
  std::vector<float> references = tracer.vertex_means();
  for (double done = poses_share; OcclusionMap & map : maps) {
    const double from = std::exchange(done, done + (1.0 - poses_share) / maps.size());
    map.image = map.uv_set
                    ? bake_map(layouts_of(scene.world(), map, *map.uv_set), settings, scene.weld(),
                               tracer, part_of(progress, from, done), references)
                    : ramp_image();
  }
  occlusion.maps = std::move(maps);
  occlusion.map_references = std::move(references);
  return tracer.statistics();
}

} // namespace

Occlusion bake_with_maps(const Character& character, const BakeSettings& settings,
                         const BakeContext& context,
                         const std::function<Occlusion(const BakeContext&)>& bake_vertices) {
  if (settings.texture_size == 0)
    return bake_vertices(context);
  // About the side of the maps that take as long as the vertices. It only paces the progress.
  const double even_side = settings.mixes || settings.joints ? 1024.0 : 256.0;
  const double share = 1.0 / (1.0 + std::pow(settings.texture_size / even_side, 2.0));
  BakeContext for_vertices = context;
  if (context.on_progress)
    for_vertices.on_progress = [&](double done) { return context.on_progress(share * done); };
  Occlusion occlusion = bake_vertices(for_vertices);
  const Progress progress = part_of(make_progress(context), share, 1.0);
  const BakeStatistics work = add_maps(character, context.on_warning, progress, occlusion);
  if (context.statistics != nullptr)
    add_work(work, *context.statistics);
  progress(1.0);
  return occlusion;
}

} // namespace gloam
