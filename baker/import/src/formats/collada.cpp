// Morph controllers are kept from assimp, which turns a weight of 0 into 1 and refuses a morphing
// mesh of two materials.
#include "formats/formats.hpp"

#include "assimp/scene.hpp"
#include "collada/checks.hpp"
#include "collada/repairs.hpp"
#include "formats/numbered_points.hpp"
#include "tokens.hpp"

#include <algorithm>
#include <set>
#include <sstream>

namespace gloam::importing {
namespace {

/// A <geometry>'s points in Source::points, and its shapes.
struct ColladaGeometry {
  std::size_t first_point = 0;
  std::vector<glm::vec3> points{};
  std::vector<Shape> shapes{};
};

using ColladaGeometries = std::map<pugi::xml_node, ColladaGeometry>;

std::string display_name(pugi::xml_node element) {
  const std::string name = element.attribute("name").value();
  return name.empty() ? element.attribute("id").value() : name;
}

std::vector<glm::vec3> collada_points(const ColladaFile& file, pugi::xml_node geometry) {
  const auto numbers =
      file.numbers_of(file.input_of(geometry.child("mesh").child("vertices"), "POSITION"), 3);
  std::vector<glm::vec3> points;
  for (std::size_t i = 0; i < numbers.size(); i += 3)
    points.emplace_back(numbers[i], numbers[i + 1], numbers[i + 2]);
  return points;
}

void add_morph_shapes(const ColladaFile& file, pugi::xml_node morph, ColladaGeometry& base) {
  const bool is_relative = std::string_view(morph.attribute("method").value()) == "RELATIVE";
  const pugi::xml_node targets = morph.child("targets");
  const pugi::xml_node list = file.input_of(targets, "MORPH_TARGET");
  const auto ids =
      split_tokens(list.child("IDREF_array").empty() ? list.child_value("Name_array")
                                                     : list.child_value("IDREF_array"));
  std::vector<float> weights = file.numbers_of(file.input_of(targets, "MORPH_WEIGHT"), 1);
  weights.resize(ids.size(), 0.0F);
  check_shape_count(base.shapes.size() + ids.size());

  for (std::size_t i = 0; i < ids.size(); ++i) {
    const std::vector<glm::vec3> points = collada_points(file, file.find(ids[i]));
    if (points.size() != base.points.size())
      fail(ErrorKind::malformed, "morph target '{}' has {} vertices, and its base has {}", ids[i],
           points.size(), base.points.size());
    Shape& shape = base.shapes.emplace_back(Shape{display_name(file.find(ids[i])), weights[i]});
    for (std::size_t point = 0; point < points.size(); ++point)
      if (const glm::vec3 by = is_relative ? points[point] : points[point] - base.points[point];
          by != glm::vec3(0.0F))
        shape.deltas.push_back({static_cast<std::uint32_t>(base.first_point + point), by});
  }
}

/// Removes the morph controllers, and leads what used one straight to its geometry.
void bypass_morphs(const ColladaFile& file) {
  for (const auto& [name, link] : {std::pair{"skin", "source"}, {"instance_controller", "url"}})
    for (const pugi::xml_node user : file.all(name))
      if (const pugi::xml_node morph = file.find(user.attribute(link).value()).child("morph")) {
        const std::string id = file.find(morph.attribute("source").value()).attribute("id").value();
        user.attribute(link) = ('#' + id).c_str();
      }
  for (const pugi::xml_node morph : file.all("morph"))
    morph.parent().set_name("extra");
}

void number_collada_points(pugi::xml_node mesh, const ColladaGeometry& geometry) {
  std::string numbers;
  for (std::size_t point = 0; point < geometry.points.size(); ++point)
    numbers += number_as_position(geometry.first_point + point) + ' ';
  const std::string source = fmt::format(
      R"(<source id="gloam-{0}"><float_array id="gloam-{0}-array" count="{2}">{3}</float_array>)"
      R"(<technique_common><accessor source="#gloam-{0}-array" count="{1}" stride="3">)"
      R"(<param name="X" type="float"/><param name="Y" type="float"/><param name="Z" type="float"/>)"
      R"(</accessor></technique_common></source>)",
      geometry.first_point, geometry.points.size(), 3 * geometry.points.size(), numbers);
  mesh.append_buffer(source.data(), source.size());
  mesh.prepend_move(mesh.last_child());
  mesh.child("vertices")
      .find_child_by_attribute("input", "semantic", "POSITION")
      .attribute("source") = fmt::format("#gloam-{}", geometry.first_point).c_str();
}

/// Reads the points and shapes, and leaves the file as assimp is to see it.
ColladaGeometries take_geometries(const ColladaFile& file, std::vector<glm::vec3>& points) {
  ColladaGeometries geometries;
  for (const pugi::xml_node element : file.all("geometry")) {
    const auto& geometry = geometries[element] = {points.size(), collada_points(file, element)};
    points.insert(points.end(), geometry.points.begin(), geometry.points.end());
    check_point_count(points.size());
  }
  for (const pugi::xml_node morph : file.all("morph")) {
    const auto base = geometries.find(file.find(morph.attribute("source").value()));
    if (base == geometries.end())
      fail(ErrorKind::unsupported, "morph '{}' does not deform a plain mesh",
           display_name(morph.parent()));
    add_morph_shapes(file, morph, base->second);
  }
  bypass_morphs(file);
  for (const auto& [element, geometry] : geometries)
    if (!geometry.points.empty())
      number_collada_points(element.child("mesh"), geometry);
  return geometries;
}

void give_shapes(const ColladaGeometry& geometry, Source& source) {
  const auto is_of_geometry = [&](const Submesh& submesh) {
    return submesh.corners[0] - geometry.first_point < geometry.points.size();
  };
  for (std::size_t mesh = 0; mesh < source.meshes.size() && !geometry.shapes.empty(); ++mesh)
    if (std::ranges::any_of(source.meshes[mesh].submeshes, is_of_geometry))
      for (const Shape& shape : geometry.shapes)
        add_shape(source, mesh, shape);
}

/// Without a list of clips all animations play at once, but assimp makes a clip of each.
void join_clips(std::vector<Clip>& clips) {
  Clip whole{.name = "animation"};
  std::set<std::pair<std::size_t, Property>> driven;
  for (const Clip& clip : clips)
    for (const Channel& channel : clip.channels) {
      if (!driven.emplace(channel.node, channel.property).second)
        return;
      whole.channels.push_back(channel);
    }
  if (!clips.empty())
    clips = {std::move(whole)};
}

} // namespace

Source read_collada(std::string text, Context& context) {
  text = context.decode(text);
  const ColladaFile file(text);
  check_collada(file);
  repair_collada(file, context);
  std::vector<glm::vec3> points;
  const ColladaGeometries geometries = take_geometries(file, points);
  std::ostringstream tidy;
  file.root().print(tidy, "", pugi::format_raw);

  Source source = read_scene({{"model.dae", std::move(tidy).str()}}, context);
  restore_positions(source, std::move(points));
  for (const pugi::xml_node element : file.all("geometry"))
    give_shapes(geometries.at(element), source);
  // assimp must know things by their ids, which are unique; people know them by their names.
  const auto rename = [&](std::string& name) {
    if (const pugi::xml_node element = file.find(name))
      name = display_name(element);
  };
  for (Node& node : source.scene.nodes)
    rename(node.name);
  for (SourceMesh& mesh : source.meshes)
    rename(mesh.name);
  if (file.all("animation_clip").empty())
    join_clips(source.scene.clips);
  source.metres_per_unit =
      file.root().child("asset").child("unit").attribute("meter").as_double(1.0);
  return source;
}

} // namespace gloam::importing
