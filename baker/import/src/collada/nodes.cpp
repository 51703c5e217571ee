#include "collada/nodes.hpp"

#include "tokens.hpp"

#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/type_ptr.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace gloam::importing::collada {
namespace {

/// RenderMan's RiSkew: shifts points along `along`, so that `axis` turns by the angle toward it.
glm::dmat4 skew_matrix(double degrees, const glm::dvec3& axis, const glm::dvec3& along) {
  const glm::dvec3 shift = glm::normalize(along);
  const glm::dvec3 across = axis - glm::dot(axis, shift) * shift;
  const double before = std::atan2(glm::dot(axis, shift), glm::length(across));
  const double shear = std::tan(before + glm::radians(degrees)) - std::tan(before);
  return {glm::dmat3(1.0) + shear * glm::outerProduct(shift, glm::normalize(across))};
}

glm::dmat4 element_matrix(std::string_view kind, const std::vector<double>& numbers) {
  const auto vector = [&](std::size_t first) { return glm::make_vec3(&numbers[first]); };
  const glm::dmat4 identity(1.0);
  if (kind == "translate")
    return glm::translate(identity, vector(0));
  if (kind == "scale")
    return glm::scale(identity, vector(0));
  if (kind == "matrix")
    return matrix_from_rows(numbers);
  if (kind == "lookat")
    return glm::inverse(glm::lookAt(vector(0), vector(3), vector(6)));
  if (kind == "skew")
    return numbers[0] == 0.0 ? identity : skew_matrix(numbers[0], vector(1), vector(4));
  // The angle is rounded to a float on purpose. At a right angle, the sign of that error orients
  // a face's ray pattern, and baselines depend on the pattern.
  const float angle = static_cast<float>(numbers[3]) * glm::pi<float>() / 180.0F;
  return vector(0) == glm::dvec3(0.0) ? identity : glm::rotate(identity, double{angle}, vector(0));
}

/// Maya's exporters write it as an extra.
bool is_hidden(Element node) {
  for (const Element extra : node.children("extra"))
    if (!descendant_named(extra, "visibility").text().as_bool(true))
      return true;
  return false;
}

void add_descendants(const File& file, std::size_t parent, std::size_t depth, Character& scene,
                     std::vector<Element>& elements, Context& context) {
  const Element own = elements[parent];
  for (const char* kind : {"node", "instance_node"})
    for (const Element child : own.children(kind)) {
      context.count_node(elements.size(), depth);
      const Element element = is_a(child, "node") ? child : file.follow(child, "url");
      if (element.empty())
        fail(ErrorKind::unsupported, "it places node '{}', which is not in this file",
             child.attribute("url").value());
      Node node{.name = display_name(element), .hidden = is_hidden(element)};
      if (const glm::dmat4 matrix = local_matrix(element); matrix != glm::dmat4(1.0))
        node.matrix = matrix;
      elements.push_back(element);
      add_descendants(file, add_child(scene, parent, std::move(node)), depth + 1, scene, elements,
                      context);
    }
}

} // namespace

glm::dmat4 matrix_from_rows(std::span<const double> rows) {
  return {glm::dmat4x3(glm::transpose(glm::make_mat4(rows.data())))};
}

glm::dmat4 local_matrix(Element node, const TransformValues& values_of) {
  using Kind = std::pair<std::string_view, std::size_t>;
  constexpr std::array<Kind, 6> kinds{
      {{"translate", 3}, {"scale", 3}, {"rotate", 4}, {"skew", 7}, {"lookat", 9}, {"matrix", 16}}};
  glm::dmat4 product(1.0);
  for (const Element element : node.children()) {
    const auto kind = std::ranges::find(kinds, std::string_view(element.name()), &Kind::first);
    if (kind == kinds.end())
      continue;
    const std::vector<double> numbers = values_of(element);
    if (numbers.size() < kind->second)
      fail(ErrorKind::malformed, "a <{}> of node '{}' has {} numbers, and needs {}", kind->first,
           display_name(node), numbers.size(), kind->second);
    product *= element_matrix(kind->first, numbers);
  }
  return product;
}

std::vector<Element> add_nodes(const File& file, Source& source, Context& context) {
  const Element asset = file.root().child("asset");
  source.metres_per_unit = to_number(asset.child("unit").attribute("meter").value()).value_or(1.0);
  if (!(source.metres_per_unit > 0.0) || !std::isnormal(static_cast<float>(source.metres_per_unit)))
    fail(ErrorKind::malformed, "its unit is {} metres; export it again", source.metres_per_unit);
  const std::string_view up = asset.child_value("up_axis");
  const glm::dmat3 axes = up == "Z_UP"   ? glm::dmat3(1, 0, 0, 0, 0, -1, 0, 1, 0)
                          : up == "X_UP" ? glm::dmat3(0, 1, 0, -1, 0, 0, 0, 0, 1)
                                         : glm::dmat3(1.0);
  source.scene.nodes[0].matrix = glm::dmat4(axes * source.metres_per_unit);

  std::vector elements{
      file.follow(file.root().child("scene").child("instance_visual_scene"), "url")};
  if (elements[0].empty() && !file.all("visual_scene").empty())
    elements[0] = file.all("visual_scene")[0];
  add_descendants(file, 0, 0, source.scene, elements, context);
  return elements;
}

} // namespace gloam::importing::collada
