#include "formats/formats.hpp"
#include "formats/mtl.hpp"
#include "tokens.hpp"

#include <internal/disjoint_sets.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

namespace gloam::importing {
namespace {

/// The numbers of a corner's position, UV and normal, from 1. 0 where it has none.
using ObjCorner = std::array<std::uint32_t, 3>;

constexpr glm::vec4 full_white(INFINITY, INFINITY, INFINITY, 1.0F); ///< In any range of colours.

/// Consecutive faces of one group and material.
struct FaceRun {
  std::string group{};
  std::string material{};
  std::vector<std::uint32_t> polygon_sizes{};
  std::vector<ObjCorner> corners{};
};

struct ObjFile {
  std::vector<glm::dvec3> points{};
  std::vector<glm::vec4> colors{}; ///< For each point up to the last that has one.
  std::vector<glm::vec2> uvs{};
  std::vector<glm::vec3> normals{};
  std::vector<FaceRun> runs = std::vector<FaceRun>(1);
};

/// `v x y z`, or `v x y z red green blue`.
void add_obj_point(std::string_view text, std::size_t line, ObjFile& obj) {
  std::vector<double> numbers;
  for (const std::string_view token : split_tokens(text)) {
    numbers.push_back(to_number(token).value_or(NAN));
    if (!std::isfinite(static_cast<float>(numbers.back())))
      fail(ErrorKind::malformed, "line {}: '{:.40}' is not a finite number", line, token);
  }
  if (numbers.size() < 3)
    fail(ErrorKind::malformed, "line {}: a vertex needs 3 numbers, and has {}", line,
         numbers.size());
  if (numbers.size() >= 6) {
    obj.colors.resize(obj.points.size(), full_white);
    obj.colors.emplace_back(numbers[3], numbers[4], numbers[5], 1.0F);
  }
  obj.points.emplace_back(numbers[0], numbers[1], numbers[2]);
  check_point_count(obj.points.size());
}

/// Zero unless all are finite: exporters write "-1.#IND" for a polygon without area.
glm::vec3 parse_obj_vector(std::string_view text, int size) {
  glm::vec3 vector(0.0F);
  for (int i = 0; i < size && !trimmed(text).empty(); ++i)
    vector[i] = static_cast<float>(to_number(next_token(text)).value_or(NAN));
  return std::isfinite(vector.x + vector.y + vector.z) ? vector : glm::vec3(0.0F);
}

/// A negative number counts back from the last element so far.
ObjCorner parse_obj_corner(std::string_view token, std::size_t line, const ObjFile& obj) {
  const std::array counts{std::ssize(obj.points), std::ssize(obj.uvs), std::ssize(obj.normals)};
  ObjCorner corner{};
  std::string_view rest = token;
  bool is_valid = true;
  for (std::size_t i = 0; i < corner.size(); ++i) {
    const std::string_view field = rest.substr(0, rest.find('/'));
    rest.remove_prefix(std::min(rest.size(), field.size() + 1));
    if (field.empty() && i > 0)
      continue;
    const std::int64_t number = to_integer(field).value_or(0);
    const std::int64_t absolute = number < 0 ? counts.at(i) + 1 + number : number;
    corner.at(i) =
        absolute > 0 && absolute < UINT32_MAX ? static_cast<std::uint32_t>(absolute) : UINT32_MAX;
    is_valid = is_valid && number != 0;
  }
  if (!is_valid || !rest.empty() || corner[0] == UINT32_MAX)
    fail(ErrorKind::malformed, "line {}: '{:.40}' is not a corner such as 1/1/1", line, token);
  return corner;
}

void add_obj_face(std::string_view text, std::size_t line, ObjFile& obj, Context& context) {
  FaceRun& run = obj.runs.back();
  const std::size_t first = run.corners.size();
  for (auto token = next_token(text); !token.empty(); token = next_token(text))
    run.corners.push_back(parse_obj_corner(token, line, obj));
  if (run.corners.size() - first >= 3) {
    run.polygon_sizes.push_back(static_cast<std::uint32_t>(run.corners.size() - first));
  } else {
    run.corners.resize(first);
    context.warn_of_non_polygons();
  }
}

void set_run_property(std::string FaceRun::* property, std::string_view name, ObjFile& obj) {
  if (const FaceRun& last = obj.runs.back(); last.*property != name && !last.corners.empty())
    obj.runs.push_back({last.group, last.material});
  obj.runs.back().*property = name;
}

void add_obj_statement(std::string_view rest, std::size_t line, ObjFile& obj, MtlLibrary& library,
                       Context& context) {
  const std::string keyword = lower_case(next_token(rest));
  const std::string_view name = trimmed(rest);
  const std::string_view data = rest.substr(0, rest.find('#'));
  if (keyword == "v")
    add_obj_point(data, line, obj);
  else if (keyword == "vt")
    obj.uvs.emplace_back(parse_obj_vector(data, 2));
  else if (keyword == "vn")
    obj.normals.push_back(parse_obj_vector(data, 3));
  else if (keyword == "f")
    add_obj_face(data, line, obj, context);
  else if ((keyword == "o" || keyword == "g") && !name.empty())
    set_run_property(&FaceRun::group, name, obj);
  else if (keyword == "usemtl" && !name.empty())
    set_run_property(&FaceRun::material, name, obj);
  else if (keyword == "mtllib" && !name.empty())
    library.read(name);
  else if (keyword == "l" || keyword == "p" || keyword == "curv" || keyword == "surf")
    context.warn_of_non_polygons();
}

ObjFile parse_obj(std::string_view text, MtlLibrary& library, Context& context) {
  ObjFile obj;
  std::string statement;
  for (std::size_t line = 1; !text.empty(); ++line) {
    statement += next_line(text);
    if (statement.ends_with('\\') && !statement.starts_with('#')) {
      statement.back() = ' ';
      if (!text.empty())
        continue;
    }
    add_obj_statement(statement, line, obj, library, context);
    statement.clear();
  }
  if (obj.points.empty())
    fail(ErrorKind::malformed, "it has no vertices; is it a Wavefront OBJ file?");
  if (obj.runs.back().corners.empty())
    obj.runs.pop_back();
  if (!obj.colors.empty())
    obj.colors.resize(obj.points.size(), full_white);
  return obj;
}

/// An attribute for each corner, or nothing if no corner has it or one's number is out of range.
template <typename Value>
std::vector<Value> corner_values(const FaceRun& run, std::size_t field,
                                 const std::vector<Value>& values, Context& context) {
  const auto number_of = [&](const ObjCorner& corner) { return corner.at(field); };
  const std::uint32_t highest = number_of(std::ranges::max(run.corners, {}, number_of));
  if (highest > values.size())
    context.warn("some faces use {} that the file does not have, and are read without",
                 field == 1 ? "UVs" : "normals");
  std::vector<Value> result;
  if (highest > 0 && highest <= values.size())
    for (const ObjCorner& corner : run.corners)
      result.push_back(number_of(corner) > 0 ? values[number_of(corner) - 1] : Value(0.0F));
  return result;
}

Submesh submesh_of(const FaceRun& run, const ObjFile& obj, Context& context) {
  Submesh submesh{.polygon_sizes = run.polygon_sizes,
                  .normals = corner_values(run, 2, obj.normals, context)};
  if (auto uvs = corner_values(run, 1, obj.uvs, context); !uvs.empty())
    submesh.uv_sets.push_back(std::move(uvs));
  for (const ObjCorner& corner : run.corners) {
    submesh.corners.push_back(corner[0] - 1);
    if (!obj.colors.empty())
      submesh.colors.push_back(obj.colors[corner[0] - 1]);
  }
  return submesh;
}

/// Appends polygons to the submesh that has their material and attributes, if there is one.
void merge_submesh(Submesh submesh, SourceMesh& mesh) {
  const auto like = std::ranges::find_if(mesh.submeshes, [&](const Submesh& other) {
    return other.material == submesh.material && other.normals.empty() == submesh.normals.empty() &&
           other.uv_sets.size() == submesh.uv_sets.size();
  });
  if (like == mesh.submeshes.end()) {
    mesh.submeshes.push_back(std::move(submesh));
    return;
  }
  const auto extend = [](auto& to, const auto& more) {
    to.insert(to.end(), more.begin(), more.end());
  };
  extend(like->polygon_sizes, submesh.polygon_sizes);
  extend(like->corners, submesh.corners);
  extend(like->normals, submesh.normals);
  extend(like->colors, submesh.colors);
  for (std::size_t set = 0; set < submesh.uv_sets.size(); ++set)
    extend(like->uv_sets[set], submesh.uv_sets[set]);
}

/// Runs of one group are one mesh, and so are groups that share points: it must be smooth there.
DisjointSets meshes_among_runs(const ObjFile& obj) {
  DisjointSets meshes(obj.runs.size());
  std::map<std::string_view, std::size_t> first_of_group;
  std::vector<std::optional<std::size_t>> last_user(obj.points.size());
  for (std::size_t run = 0; run < obj.runs.size(); ++run) {
    meshes.join(run, first_of_group.try_emplace(obj.runs[run].group, run).first->second);
    for (const ObjCorner& corner : obj.runs[run].corners) {
      if (corner[0] > obj.points.size())
        fail(ErrorKind::malformed, "a face's vertex {} is out of range: there are {}", corner[0],
             obj.points.size());
      meshes.join(run, last_user[corner[0] - 1].value_or(run));
      last_user[corner[0] - 1] = run;
    }
  }
  return meshes;
}

} // namespace

Source read_obj(std::string file, Context& context) {
  file = context.decode(file);
  MtlLibrary library(context);
  ObjFile obj = parse_obj(file, library, context);
  DisjointSets meshes = meshes_among_runs(obj);

  Source source = make_source(context.model_name());
  MaterialTable materials(source.scene, context);
  std::map<std::string, std::size_t> material_of_name;
  std::map<std::size_t, std::size_t> mesh_of_set;
  for (std::size_t index = 0; index < obj.runs.size(); ++index) {
    const FaceRun& run = obj.runs[index];
    const auto [mesh, is_new] = mesh_of_set.try_emplace(meshes.find(index), source.meshes.size());
    if (is_new) {
      source.meshes.push_back({.name = run.group.empty() ? context.model_name() : run.group});
      add_child(source.scene, 0, {.name = source.meshes.back().name, .mesh = mesh->second});
    }
    const std::string& name = run.material;
    if (name.empty() && !library.empty())
      context.warn("the faces of '{}' come before any 'usemtl', so they are white and solid; put "
                   "'usemtl NAME' before them",
                   source.meshes[mesh->second].name);
    if (!material_of_name.contains(name))
      material_of_name[name] =
          name.empty() ? materials.default_material() : materials.add(library.find(name));
    Submesh submesh = submesh_of(run, obj, context);
    materials.assign(material_of_name[name], submesh);
    merge_submesh(std::move(submesh), source.meshes[mesh->second]);
  }
  source.points = std::move(obj.points);
  return source;
}

} // namespace gloam::importing
