#include "regression/maps.hpp"

#include <internal/occlusion_maps.hpp>
#include <internal/wrap.hpp>

#include <fmt/core.h>
#include <glm/matrix.hpp>

#include <cmath>

namespace gloam::cli {
namespace {

/// Points on the surface, so that padding counts for nothing, and a changed UV shows.
std::vector<std::uint8_t> cells_of(const Character& character, const OcclusionMap& map) {
  constexpr double points_per_map = 512 * 512;
  const Pixels pixels = decode_map(character, map);
  const std::vector<Surface> surfaces = surfaces_of(character);
  std::vector<glm::dvec2> sums(std::size_t{map_cells} * map_cells, glm::dvec2(0.0));
  for (const std::size_t surface : map.surfaces) {
    const Primitive& primitive = primitive_of(character, surfaces[surface]);
    const std::vector<glm::vec2>& uvs = primitive.uv_sets[*map.uv_set];
    for (const glm::uvec3& corners : primitive.triangles) {
      const glm::dvec2 apex = uvs[corners.x];
      const glm::dmat2 edges(uvs[corners.y] - uvs[corners.x], uvs[corners.z] - uvs[corners.x]);
      const double area = std::min(std::abs(glm::determinant(edges)) / 2, 1.0);
      const auto count = static_cast<int>(std::ceil(area * points_per_map));
      for (int point = 1; point <= count; ++point) {
        const glm::dvec2 square = glm::fract(glm::dvec2(0.7548777, 0.5698403) * double(point));
        const glm::dvec2 uv =
            glm::fract(apex + edges * (square.x + square.y > 1.0 ? 1.0 - square : square));
        const auto index_in = [&](int width, int height) -> std::size_t {
          return wrapped(static_cast<int>(uv.y * height), height, Wrap::clamp) * width +
                 wrapped(static_cast<int>(uv.x * width), width, Wrap::clamp);
        };
        sums[index_in(map_cells, map_cells)] +=
            area / count * glm::dvec2(pixels.rgba[4 * index_in(pixels.width, pixels.height)], 1.0);
      }
    }
  }
  // A cell that the surface barely touches has few texels, and so fades to white.
  const double prior = 0.25 / static_cast<double>(sums.size());
  std::vector<std::uint8_t> cells(sums.size());
  std::ranges::transform(sums, cells.begin(), [&](glm::dvec2 sum) {
    return static_cast<std::uint8_t>(
        std::lround(255.0 + (sum.x - 255.0 * sum.y) / std::max(sum.y, prior)));
  });
  return cells;
}

std::optional<std::string> map_change(const MapRecord& old, const MapRecord& map,
                                      double tolerance) {
  if (old.cells.size() != map.cells.size())
    return map.cells.empty() ? "is now a ramp" : "was a ramp";
  std::size_t over = 0;
  std::size_t worst = 0;
  const auto moved = [&](std::size_t cell) { return std::abs(map.cells[cell] - old.cells[cell]); };
  for (std::size_t cell = 0; cell < map.cells.size(); ++cell) {
    over += moved(cell) > 255.0 * tolerance ? 1 : 0;
    worst = moved(cell) > moved(worst) ? cell : worst;
  }
  if (over == 0)
    return std::nullopt;
  const glm::dvec2 uv =
      (glm::dvec2(worst % map_cells, worst / map_cells) + 0.5) / double{map_cells};
  return fmt::format("changed in {} of its {} cells, most at UV {:.2f}, {:.2f}: {:.2f}, now {:.2f}",
                     over, map.cells.size(), uv.x, uv.y, old.cells[worst] / 255.0,
                     map.cells[worst] / 255.0);
}

} // namespace

std::vector<MapRecord> record_maps(const Character& character, const Occlusion& occlusion) {
  std::vector<MapRecord> records;
  std::map<std::string, int> uses;
  for (const OcclusionMap& map : occlusion.maps) {
    std::string name = map_name(character, map);
    if (const int use = ++uses[name]; use > 1)
      name += fmt::format("#{}", use);
    records.push_back({name, map.uv_set ? cells_of(character, map) : std::vector<std::uint8_t>()});
  }
  return records;
}

void compare_maps(const Snapshot& before, const Snapshot& after, double tolerance,
                  Comparison& comparison) {
  const auto report = [&](const MapRecord& map, const std::string& change) {
    comparison.causes.push_back(
        {CauseKind::texture, fmt::format("the occlusion map of {} {}", map.material, change)});
  };
  for (const MapRecord& old : before.maps)
    if (std::ranges::count(after.maps, old.material, &MapRecord::material) == 0)
      report(old, "is missing");
  for (const MapRecord& map : after.maps) {
    const auto old = std::ranges::find(before.maps, map.material, &MapRecord::material);
    if (old == before.maps.end())
      report(map, "was added");
    else if (const std::optional<std::string> change = map_change(*old, map, tolerance))
      report(map, *change);
  }
}

} // namespace gloam::cli
