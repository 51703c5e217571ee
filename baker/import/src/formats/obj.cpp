#include "assimp/scene.hpp"
#include "formats/formats.hpp"
#include "formats/mtl.hpp"
#include "formats/numbered_points.hpp"
#include "tokens.hpp"

#include <internal/disjoint_sets.hpp>

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

namespace gloam::importing {
namespace {

/// What assimp is shown of an OBJ file, and what is kept from it.
struct TidyObj {
  std::string model = "mtllib model.mtl\n";
  std::string materials = "# assimp refuses a library that is empty.\n";
  std::set<std::string> libraries{};
  std::vector<glm::vec3> points{};
  std::vector<glm::vec4> colors{}; ///< For each point up to the last that has one.
};

/// `v x y z`, or `v x y z red green blue`.
void add_obj_point(std::string_view text, std::size_t line, TidyObj& obj) {
  std::vector<float> numbers;
  for (const std::string_view token : split_tokens(text)) {
    numbers.push_back(static_cast<float>(to_number(token).value_or(NAN)));
    if (!std::isfinite(numbers.back()))
      fail(ErrorKind::malformed, "line {}: '{:.40}' is not a finite number", line, token);
  }
  if (numbers.size() < 3)
    fail(ErrorKind::malformed, "line {}: a vertex needs 3 numbers, and has {}", line,
         numbers.size());
  if (numbers.size() >= 6) {
    const glm::vec3 color(numbers[3], numbers[4], numbers[5]);
    obj.colors.resize(obj.points.size(), glm::vec4(1.0F));
    obj.colors.emplace_back(std::max({color.r, color.g, color.b}) >= 2.0F ? color / 255.0F : color,
                            1.0F);
  }
  obj.model += fmt::format("v {}\n", number_as_position(obj.points.size()));
  obj.points.emplace_back(numbers[0], numbers[1], numbers[2]);
}

/// assimp would skip a face that it cannot read, and say nothing.
void check_obj_face(std::string_view text, std::size_t line, std::size_t point_count) {
  const auto count = static_cast<std::int64_t>(point_count);
  for (const std::string_view corner : split_tokens(text)) {
    const std::int64_t point = to_integer(corner.substr(0, corner.find('/'))).value_or(0);
    if (point == 0 || point < -count || std::ranges::count(corner, '/') > 2 ||
        corner.find_first_not_of("0123456789/-") != std::string_view::npos)
      fail(ErrorKind::malformed, "line {}: '{:.40}' is not a corner such as 1/1/1", line, corner);
  }
}

void add_obj_statement(std::string_view rest, std::size_t line, TidyObj& obj, Context& context) {
  const std::string keyword = lower_case(next_token(rest));
  const std::string_view name = trimmed(rest);
  const std::string_view data = rest.substr(0, rest.find('#'));
  if (keyword == "v") {
    add_obj_point(data, line, obj);
  } else if (keyword == "f" || keyword == "vt" || keyword == "vn") {
    if (keyword == "f")
      check_obj_face(data, line, obj.points.size());
    // Three numbers always: the normal of a polygon without area may end early, as in "-1.#IND".
    std::vector<std::string_view> tokens = split_tokens(data);
    if (keyword != "f")
      tokens.resize(3, "0");
    obj.model += fmt::format("{} {}\n", keyword, fmt::join(tokens, " "));
  } else if ((keyword == "o" || keyword == "g" || keyword == "usemtl") && !name.empty()) {
    obj.model += fmt::format("{} {}\n", keyword == "o" ? "g" : keyword, name);
  } else if (keyword == "mtllib" && !name.empty() && obj.libraries.emplace(name).second) {
    obj.materials += read_material_libraries(name, context);
  } else if (keyword == "l" || keyword == "p" || keyword == "curv" || keyword == "surf") {
    context.warn("points, lines and free-form surfaces are left out");
  }
}

TidyObj tidy_obj(std::string_view text, Context& context) {
  TidyObj obj;
  std::string statement;
  for (std::size_t line = 1; !text.empty(); ++line) {
    statement += next_line(text);
    if (statement.ends_with('\\') && !statement.starts_with('#')) {
      statement.back() = ' ';
      if (!text.empty())
        continue;
    }
    add_obj_statement(statement, line, obj, context);
    statement.clear();
  }
  return obj;
}

/// Groups that share points are patches of one surface, which must be smooth across them.
DisjointSets surfaces_among_groups(const Source& source) {
  DisjointSets surfaces(source.meshes.size());
  std::map<std::string_view, std::size_t> first_of_name;
  std::vector<std::optional<std::size_t>> first_user(source.points.size());
  for (std::size_t mesh = 0; mesh < source.meshes.size(); ++mesh) {
    surfaces.join(mesh, first_of_name.try_emplace(source.meshes[mesh].name, mesh).first->second);
    for (const Submesh& submesh : source.meshes[mesh].submeshes)
      for (const std::uint32_t point : submesh.corners) {
        surfaces.join(mesh, first_user[point].value_or(mesh));
        first_user[point] = mesh;
      }
  }
  return surfaces;
}

/// Leaves one node and one mesh for each surface.
void join_groups(Source& source, const std::string& default_name) {
  DisjointSets surfaces = surfaces_among_groups(source);
  std::vector<SourceMesh> groups = std::exchange(source.meshes, {});
  source.scene.nodes = {{.name = source.scene.nodes[0].name}};
  std::map<std::size_t, std::size_t> mesh_of_surface;
  for (std::size_t group = 0; group < groups.size(); ++group) {
    const auto [entry, is_new] =
        mesh_of_surface.try_emplace(surfaces.find(group), source.meshes.size());
    if (is_new) {
      const std::string& name =
          groups[group].name == "defaultobject" ? default_name : groups[group].name;
      source.meshes.push_back({.name = name});
      add_child(source.scene, 0, {.name = name, .mesh = entry->second});
    }
    for (Submesh& submesh : groups[group].submeshes)
      add_submesh(source.meshes[entry->second], std::move(submesh));
  }
}

void color_corners(Source& source, std::vector<glm::vec4> point_colors) {
  point_colors.resize(source.points.size(), glm::vec4(1.0F));
  for (SourceMesh& mesh : source.meshes)
    for (Submesh& submesh : mesh.submeshes)
      for (const std::uint32_t point : submesh.corners)
        submesh.colors.push_back(point_colors[point]);
}

} // namespace

Source read_obj(std::string file, Context& context) {
  file = context.decode(file);
  TidyObj obj = tidy_obj(file, context);
  if (obj.points.empty())
    fail(ErrorKind::malformed, "it has no vertices; is it a Wavefront OBJ file?");
  Source source;
  // Some tools write a target as vertices alone.
  if (obj.model.find("\nf ") != std::string::npos)
    source =
        read_scene({{"model.obj", std::move(obj.model)}, {"model.mtl", obj.materials}}, context);
  restore_positions(source, std::move(obj.points));
  if (!source.meshes.empty())
    join_groups(source, context.model_name());
  if (!obj.colors.empty())
    color_corners(source, std::move(obj.colors));
  return source;
}

} // namespace gloam::importing
