#include "fbx/geometry.hpp"

#include <glm/gtc/type_ptr.hpp>

#include <algorithm>

namespace gloam::importing::fbx {
namespace {

/// The numbers by which a layer element can address a corner.
struct CornerAddress {
  std::size_t corner = 0;
  std::size_t point = 0;
  std::size_t polygon = 0;
};

/// An attribute of a geometry: values for each corner, point or polygon, perhaps through indices.
class LayerElement {
public:
  /// `counts` has the number of corners, points and polygons.
  LayerElement(const Record& record, std::string_view values, std::string_view indices, int width,
               const CornerAddress& counts)
      : record_(record), values_(record[values].array), indices_(record[indices].array),
        width_(width) {
    const std::string_view mapping = record["MappingInformationType"].text();
    if (mapping == "ByPolygonVertex")
      address_ = &CornerAddress::corner;
    else if (mapping == "ByVertice" || mapping == "ByVertex" || mapping == "ByControlPoint")
      address_ = &CornerAddress::point;
    else if (mapping == "ByPolygon")
      address_ = &CornerAddress::polygon;
    is_indexed_ = record["ReferenceInformationType"].text() != "Direct" && !indices_.empty();
    const std::size_t size = is_indexed_ ? indices_.size() : values_.size() / width;
    is_complete_ =
        address_ != nullptr ? size >= counts.*address_ : mapping == "AllSame" && size > 0;
  }

  [[nodiscard]] bool is_empty() const { return values_.empty(); }
  [[nodiscard]] bool is_complete() const { return is_complete_; }
  [[nodiscard]] std::string_view name() const { return record_["Name"].text(); }

  [[nodiscard]] glm::vec4 at(const CornerAddress& address, const Record& geometry) const {
    std::size_t item = address_ != nullptr ? address.*address_ : 0;
    glm::vec4 value(0.0F);
    if (is_indexed_ && indices_[item] == -1.0) // The corner has no value.
      return value;
    if (is_indexed_)
      item = to_index(indices_[item], values_.size() / width_, geometry);
    for (int i = 0; i < width_; ++i)
      value[i] = static_cast<float>(values_[item * width_ + i]);
    return value;
  }

private:
  const Record& record_;
  const std::vector<double>& values_;
  const std::vector<double>& indices_;
  int width_;
  std::size_t CornerAddress::* address_ = nullptr; ///< Null if one value is for all.
  bool is_indexed_ = false;
  bool is_complete_ = false;
};

/// The layer elements of one type that the geometry's layers refer to, by their numbers.
std::map<std::int64_t, const Record*> elements_in_layers(const Record& geometry,
                                                         std::string_view type) {
  std::set<std::int64_t> used;
  for (const Record& layer : geometry.children)
    for (const Record& reference : layer.children)
      if (layer.name == "Layer" && reference["Type"].text() == type)
        used.insert(reference["TypedIndex"].integer());
  std::map<std::int64_t, const Record*> elements;
  for (const Record& element : geometry.children)
    if (element.name == type && used.contains(element.integer()))
      elements.try_emplace(element.integer(), &element);
  return elements;
}

struct Attributes {
  std::vector<LayerElement> normals{};
  std::vector<LayerElement> uv_sets{};
  std::vector<LayerElement> colors{};
  std::vector<double> materials{}; ///< For each polygon.
};

Attributes read_attributes(const Record& geometry, const CornerAddress& counts,
                           const std::string& name, Context& context) {
  const auto read = [&](std::string_view type, std::string_view values, std::string_view indices,
                        int width) {
    std::vector<LayerElement> elements;
    for (const auto& [number, record] : elements_in_layers(geometry, type))
      if (const LayerElement element(*record, values, indices, width, counts); element.is_empty())
        continue;
      else if (element.is_complete())
        elements.push_back(element);
      else
        context.warn("a {} of mesh '{}' does not cover its polygons, and is left out", type, name);
    return elements;
  };
  Attributes attributes{read("LayerElementNormal", "Normals", "NormalsIndex", 3),
                        read("LayerElementUV", "UV", "UVIndex", 2),
                        read("LayerElementColor", "Colors", "ColorIndex", 4)};
  if (attributes.colors.size() > 1)
    context.warn_of_color_sets(name);
  if (std::ranges::count(geometry["LayerElementHole"]["Hole"].array, 1.0) > 0)
    context.warn("mesh '{}' marks polygons as holes, and they stay solid; delete them", name);

  // A layer of nothing but -1 is a placeholder.
  for (const auto& [number, record] : elements_in_layers(geometry, "LayerElementMaterial"))
    if (const std::vector<double>& slots = (*record)["Materials"].array;
        attributes.materials.empty() && std::ranges::any_of(slots, [](double x) { return x >= 0; }))
      attributes.materials = (*record)["MappingInformationType"].text() == "AllSame"
                                 ? std::vector(counts.polygon, slots[0])
                                 : slots;
  attributes.materials.resize(counts.polygon, 0.0);
  return attributes;
}

void add_corner(const Geometry& geometry, const Attributes& attributes,
                const CornerAddress& address, Submesh& submesh) {
  const Record& record = *geometry.record;
  submesh.corners.push_back(geometry.first_point + static_cast<std::uint32_t>(address.point));
  if (!attributes.normals.empty())
    submesh.normals.emplace_back(attributes.normals[0].at(address, record));
  if (!attributes.colors.empty())
    submesh.colors.push_back(attributes.colors[0].at(address, record));
  submesh.uv_sets.resize(attributes.uv_sets.size());
  for (std::size_t set = 0; set < attributes.uv_sets.size(); ++set)
    submesh.uv_sets[set].emplace_back(attributes.uv_sets[set].at(address, record));
}

} // namespace

Geometry read_geometry(const Record& record, const std::string& name,
                       std::vector<glm::dvec3>& points, Context& context) {
  const std::vector<double>& numbers = record["Vertices"].array;
  if (numbers.size() % 3 != 0)
    fail(ErrorKind::malformed, "the vertices of '{}' are damaged; export it again", name);
  Geometry geometry{&record, static_cast<std::uint32_t>(points.size()), numbers.size() / 3};
  for (std::size_t i = 0; i < geometry.point_count; ++i)
    points.push_back(glm::make_vec3(&numbers[3 * i]));

  // A polygon's last corner is written as -1 - index.
  const std::vector<double>& corners = record["PolygonVertexIndex"].array;
  std::vector<std::size_t> starts{0};
  for (std::size_t corner = 0; corner < corners.size(); ++corner)
    if (corners[corner] < 0.0)
      starts.push_back(corner + 1);
  if (starts.back() != corners.size())
    context.warn("the last polygon of mesh '{}' has no end, and is left out", name);
  const Attributes attributes = read_attributes(
      record, {starts.back(), geometry.point_count, starts.size() - 1}, name, context);
  context.charge(starts.back(), (1 + attributes.uv_sets.size()) * sizeof(glm::vec2), "polygons");
  for (const LayerElement& uv_set : attributes.uv_sets)
    geometry.uv_set_names.push_back(uv_set.name());

  std::map<std::optional<std::size_t>, std::size_t> submesh_of_slot;
  for (std::size_t polygon = 0; polygon + 1 < starts.size(); ++polygon) {
    const auto size = static_cast<std::uint32_t>(starts[polygon + 1] - starts[polygon]);
    if (size < 3) {
      context.warn_of_non_polygons();
      continue;
    }
    std::optional<std::size_t> slot;
    if (const double number = attributes.materials[polygon]; number >= 0.0 && number < INT32_MAX)
      slot = static_cast<std::size_t>(number);
    const auto [entry, is_new] = submesh_of_slot.try_emplace(slot, geometry.submeshes.size());
    if (is_new)
      geometry.submeshes.push_back({.material = slot});
    Submesh& submesh = geometry.submeshes[entry->second];
    submesh.polygon_sizes.push_back(size);
    for (std::size_t corner = starts[polygon]; corner < starts[polygon + 1]; ++corner) {
      const double point = corners[corner] < 0.0 ? -1.0 - corners[corner] : corners[corner];
      add_corner(geometry, attributes,
                 {corner, to_index(point, geometry.point_count, record), polygon}, submesh);
    }
  }
  return geometry;
}

} // namespace gloam::importing::fbx
