#include "collada/geometry.hpp"

#include "mesh/holes.hpp"
#include "mesh/polygons.hpp"

#include <glm/gtc/type_ptr.hpp>

#include <algorithm>
#include <numeric>

namespace gloam::importing::collada {
namespace {

/// A <p> has one index for each offset, corner after corner.
using Indices = std::span<const std::int64_t>;

struct Input {
  const Table* table = nullptr;
  std::size_t offset = 0;
};

class PolygonReader {
public:
  PolygonReader(const File& file, Element list, std::uint32_t first_point, Context& context)
      : file_(file), list_(list), geometry_(list.parent().parent()), first_point_(first_point),
        context_(context), positions_{&positions_of(file, geometry_)} {
    const Element vertex = list.find_child_by_attribute("input", "semantic", "VERTEX");
    require(!vertex.empty());
    positions_.offset = vertex.attribute("offset").as_uint();
    for (const Element input : list.parent().child("vertices").children("input"))
      add_input(input, positions_.offset);
    for (const Element input : list.children("input"))
      add_input(input, input.attribute("offset").as_uint());
    if (colors_.size() > 1)
      context.warn_of_color_sets(display_name(geometry_));
    for (const Element extra : geometry_.children("extra"))
      result_.double_sided |= descendant_named(extra, "double_sided").text().as_bool();
    result_.material_symbol = list.attribute("material").value();
    for (const auto& [set, input] : uv_sets_)
      result_.uv_set_numbers.push_back(set);
    result_.submesh.uv_sets.resize(uv_sets_.size());
  }

  PolygonList read() && {
    if (is_a(list_, "triangles") || is_a(list_, "polylist"))
      add_counted_polygons();
    else
      for (const Element item : list_.children())
        if (is_a(item, "ph"))
          add_polygon_with_holes(item);
        else if (is_a(item, "p"))
          add_item(indices_in(item));
    return std::move(result_);
  }

private:
  void require(bool condition) const {
    if (!condition)
      fail(ErrorKind::malformed, "the polygons of geometry '{}' do not fit their counts and inputs",
           display_name(geometry_));
  }

  void add_input(Element input, std::size_t offset) {
    stride_ = std::max(stride_, offset + 1);
    const std::string_view semantic = input.attribute("semantic").value();
    auto* sets = semantic == "NORMAL"     ? &normals_
                 : semantic == "TEXCOORD" ? &uv_sets_
                 : semantic == "COLOR"    ? &colors_
                                          : nullptr;
    if (sets != nullptr)
      sets->try_emplace(input.attribute("set").as_uint(),
                        Input{&file_.table(file_.follow(input, "source")), offset});
  }

  [[nodiscard]] std::size_t corner_count(Indices indices) const {
    require(indices.size() % stride_ == 0);
    return indices.size() / stride_;
  }

  void add_corner(Indices indices, std::size_t corner) {
    const auto index = [&](const Input& input) { return indices[corner * stride_ + input.offset]; };
    // Exporters write -1 where a corner has no value.
    const auto value = [&](const Input& input) {
      glm::vec4 result(0.0F, 0.0F, 0.0F, 1.0F);
      const auto item =
          index(input) < 0 ? std::span<const double>() : input.table->at(index(input));
      for (int i = 0; i < std::min<std::ptrdiff_t>(4, std::ssize(item)); ++i)
        result[i] = static_cast<float>(item[i]);
      return result;
    };
    Submesh& submesh = result_.submesh;
    context_.charge(uv_sets_.size(), sizeof(glm::vec2), "polygons");
    (void)positions_.table->at(index(positions_));
    submesh.corners.push_back(first_point_ + static_cast<std::uint32_t>(index(positions_)));
    if (!normals_.empty())
      submesh.normals.emplace_back(value(normals_.begin()->second));
    if (!colors_.empty())
      submesh.colors.push_back(value(colors_.begin()->second));
    std::size_t set = 0;
    for (const auto& [number, input] : uv_sets_)
      submesh.uv_sets[set++].emplace_back(value(input));
  }

  void add_polygon(Indices indices) {
    const std::size_t size = corner_count(indices);
    if (size < 3)
      return context_.warn_of_non_polygons();
    result_.submesh.polygon_sizes.push_back(static_cast<std::uint32_t>(size));
    for (std::size_t corner = 0; corner < size; ++corner)
      add_corner(indices, corner);
  }

  void add_triangle(Indices indices, const glm::uvec3& corners) {
    result_.submesh.polygon_sizes.push_back(3);
    for (const std::uint32_t corner : {corners.x, corners.y, corners.z})
      add_corner(indices, corner);
  }

  void add_counted_polygons() {
    const std::size_t count = list_.attribute("count").as_uint();
    const std::vector<std::int64_t> sizes = is_a(list_, "triangles")
                                                ? std::vector<std::int64_t>(count, 3)
                                                : indices_in(list_.child("vcount"));
    require(sizes.size() == count && list_.child("p").next_sibling("p").empty());
    const std::vector<std::int64_t> indices = indices_in(list_.child("p"));
    Indices rest = indices;
    for (const std::int64_t size : sizes) {
      require(size >= 0 && static_cast<std::size_t>(size) <= rest.size() / stride_);
      add_polygon(rest.first(static_cast<std::size_t>(size) * stride_));
      rest = rest.subspan(static_cast<std::size_t>(size) * stride_);
    }
    require(rest.empty());
  }

  /// One <p> of <polygons>, <trifans> or <tristrips>.
  void add_item(Indices indices) {
    if (!is_a(list_, "tristrips") && !is_a(list_, "trifans"))
      return add_polygon(indices);
    for (std::uint32_t last = 2; last < corner_count(indices); ++last)
      if (is_a(list_, "trifans"))
        add_triangle(indices, {0, last - 1, last});
      else
        add_triangle(indices, strip_triangle(last));
  }

  void add_polygon_with_holes(Element polygon) {
    std::vector<std::int64_t> indices;
    std::vector<std::uint32_t> loop_sizes;
    for (const Element loop : polygon.children()) {
      const std::vector<std::int64_t> own = indices_in(loop);
      require(is_a(loop, loop_sizes.empty() ? "p" : "h") && corner_count(own) >= 3);
      loop_sizes.push_back(static_cast<std::uint32_t>(corner_count(own)));
      indices.insert(indices.end(), own.begin(), own.end());
    }
    require(!loop_sizes.empty());
    const auto position = [&](std::size_t corner) {
      return glm::make_vec3(
          positions_.table->at(indices[corner * stride_ + positions_.offset], 3).data());
    };
    std::vector<glm::vec3> corners;
    corners.reserve(corner_count(indices));
    for (std::size_t corner = 0; corner < corner_count(indices); ++corner)
      corners.emplace_back(position(corner) - position(0));
    for (const glm::uvec3& triangle : triangulate_with_holes(corners, loop_sizes))
      add_triangle(indices, triangle);
  }

  const File& file_;
  Element list_;
  Element geometry_;
  std::uint32_t first_point_;
  Context& context_;
  Input positions_;
  std::map<unsigned, Input> normals_; ///< These three by their `set`.
  std::map<unsigned, Input> uv_sets_;
  std::map<unsigned, Input> colors_;
  std::size_t stride_ = 1;
  PolygonList result_;
};

} // namespace

const Table& positions_of(const File& file, Element geometry) {
  return file.table(file.input_of(geometry.child("mesh").child("vertices"), "POSITION"));
}

void add_points(const File& file, Element geometry, std::vector<glm::dvec3>& points) {
  const Table& positions = positions_of(file, geometry);
  check_point_count(points.size() + positions.count);
  for (std::int64_t point = 0; point < static_cast<std::int64_t>(positions.count); ++point)
    points.push_back(glm::make_vec3(positions.at(point, 3).data()));
}

std::vector<PolygonList> read_polygons(const File& file, Element geometry,
                                       std::uint32_t first_point, Context& context) {
  if (geometry.child("mesh").empty())
    context.warn_of_non_polygons();
  std::vector<PolygonList> lists;
  for (const Element list : geometry.child("mesh").children()) {
    const std::string_view kind = list.name();
    if (kind.starts_with("line"))
      context.warn_of_non_polygons();
    if ((!kind.starts_with("tri") && !kind.starts_with("poly")) ||
        (list.attribute("count").as_uint() == 0 && list.child("p").text().empty() &&
         list.child("ph").empty()))
      continue;
    if (PolygonList read = PolygonReader(file, list, first_point, context).read();
        !read.submesh.corners.empty())
      lists.push_back(std::move(read));
  }
  return lists;
}

} // namespace gloam::importing::collada
