#include "targets/match.hpp"

#include <algorithm>

namespace gloam::importing {
namespace {

using Matches = std::vector<std::optional<std::uint32_t>>;
using Edge = std::pair<std::uint32_t, std::uint32_t>;

std::vector<Edge> edges_of(const Topology& topology) {
  std::vector<Edge> edges;
  std::span<const std::uint32_t> rest = topology.corners;
  for (const std::uint32_t size : topology.polygon_sizes) {
    for (std::uint32_t i = 0; i < size; ++i)
      edges.emplace_back(std::minmax(rest[i], rest[(i + 1) % size]));
    rest = rest.subspan(size);
  }
  std::ranges::sort(edges);
  edges.erase(std::ranges::unique(edges).begin(), edges.end());
  return edges;
}

/// The share of the sparser topology's edges that the other has too. It is 1 for a triangulated
/// copy, 2/3 or more for another triangulation of quads, and next to 0 if the points are
/// renumbered.
double shared_edges(const Topology& a, const Topology& b) {
  if (a.corners == b.corners || a.corners.empty() || b.corners.empty())
    return 1.0;
  const std::vector<Edge> edges_a = edges_of(a);
  const std::vector<Edge> edges_b = edges_of(b);
  std::vector<Edge> shared;
  std::ranges::set_intersection(edges_a, edges_b, std::back_inserter(shared));
  return static_cast<double>(shared.size()) /
         static_cast<double>(std::min(edges_a.size(), edges_b.size()));
}

/// The boundary loop of a patch of triangles, starting at the first corner.
std::vector<std::uint32_t> boundary_of(std::span<const std::uint32_t> triangles) {
  std::set<Edge> border;
  for (std::size_t i = 0; i < triangles.size(); ++i) {
    const Edge edge{triangles[i], triangles[i % 3 == 2 ? i - 2 : i + 1]};
    if (border.erase({edge.second, edge.first}) == 0)
      border.insert(edge);
  }
  std::vector<std::uint32_t> outline{triangles[0]};
  while (outline.size() < border.size()) {
    const auto next = border.lower_bound({outline.back(), 0});
    if (next == border.end() || next->first != outline.back())
      return {};
    outline.push_back(next->second);
  }
  return outline;
}

/// The corners of `topology` as polygons of the given sizes: its own, or patches of its triangles.
/// Empty if they do not make those.
std::vector<std::uint32_t> corners_as(const Topology& topology,
                                      const std::vector<std::uint32_t>& sizes) {
  if (topology.polygon_sizes == sizes)
    return topology.corners;
  if (topology.corners.size() != 3 * topology.polygon_sizes.size())
    return {};
  std::vector<std::uint32_t> corners;
  std::span<const std::uint32_t> rest = topology.corners;
  for (const std::size_t size : sizes) {
    const std::size_t patch = 3 * (size - 2);
    const auto outline =
        patch <= rest.size() ? boundary_of(rest.first(patch)) : std::vector<std::uint32_t>();
    if (outline.size() != size)
      return {};
    corners.insert(corners.end(), outline.begin(), outline.end());
    rest = rest.subspan(patch);
  }
  return rest.empty() ? corners : std::vector<std::uint32_t>();
}

/// Pairs corner with corner. Nothing, if a point of either would get two different positions.
std::optional<Matches> match_corners(const Topology& base, const Topology& target) {
  const auto& sizes =
      (base.polygon_sizes.size() < target.polygon_sizes.size() ? base : target).polygon_sizes;
  const std::vector<std::uint32_t> from = corners_as(base, sizes);
  const std::vector<std::uint32_t> to = corners_as(target, sizes);
  if (from.empty() || to.empty())
    return std::nullopt;
  Matches forward(base.points.size());
  Matches backward(target.points.size());
  for (std::size_t i = 0; i < from.size(); ++i) {
    if (target.points[forward[from[i]].value_or(to[i])] != target.points[to[i]] ||
        base.points[backward[to[i]].value_or(from[i])] != base.points[from[i]])
      return std::nullopt;
    forward[from[i]] = to[i];
    backward[to[i]] = from[i];
  }
  return forward;
}

Matches match_in_order(const Topology& base) {
  Matches matches(base.points.size());
  for (const std::uint32_t point : base.corners)
    matches[point] = point;
  return matches;
}

} // namespace

Matches match_points(const Topology& base, const Topology& target, Context& context) {
  const bool is_same_count = base.points.size() == target.points.size();
  const double shared = is_same_count ? shared_edges(base, target) : 0.0;
  if (shared == 1.0)
    return match_in_order(base);
  if (is_same_count || !base.has_control_points || !target.has_control_points)
    if (auto matches = match_corners(base, target))
      return std::move(*matches);
  if (!is_same_count)
    fail(ErrorKind::argument,
         "this target has {} vertices and the base has {}; export both from one mesh, with the "
         "same settings",
         target.points.size(), base.points.size());
  if (shared < 0.6)
    fail(ErrorKind::argument,
         "this target has the base's {} vertices, but in another order; export it "
         "with the vertex order kept",
         base.points.size());
  context.warn("{:.2g}% of this target's edges are not the base's; that does no harm if it is only "
               "triangulated another way",
               100.0 * (1.0 - shared));
  return match_in_order(base);
}

} // namespace gloam::importing
