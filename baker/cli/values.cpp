#include "commands.hpp"
#include "environment.hpp"
#include "input.hpp"
#include "motion_files.hpp"
#include "wording.hpp"

#include <internal/glob.hpp>
#include <program/motion_flag.hpp>
#include <program/pose_flags.hpp>
#include <program/run.hpp>
#include <program/text.hpp>

#include <gloam/light.hpp>

#include <fmt/core.h>

#include <map>

namespace gloam::cli {
namespace {

/// Quotes per RFC 4180, and escapes a leading =, +, - or @, which a spreadsheet treats as a
/// formula.
std::string csv_cell(std::string_view name) {
  std::string cell = program::printable(name);
  if (cell.find_first_of("=+-@") == 0)
    cell.insert(0, "'");
  if (cell.find_first_of(",;\"") == std::string::npos)
    return cell;
  std::string quoted = "\"";
  for (const char letter : cell)
    quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + "\"";
}

/// A label for each node, unique among those with a mesh: NAME, NAME#INDEX or INDEX.
std::vector<std::string> node_cells(const Character& character) {
  std::map<std::string, int> uses;
  for (const Node& node : character.nodes)
    uses[node.name] += node.mesh ? 1 : 0;
  std::vector<std::string> cells;
  for (const Node& node : character.nodes) {
    const bool shared = !node.name.empty() && uses[node.name] > 1;
    cells.push_back(csv_cell(shared ? fmt::format("{}#{}", node.name, cells.size())
                                    : name_or_index(node.name, cells.size())));
  }
  return cells;
}

void print_rows(std::string_view node, std::size_t primitive,
                std::span<const std::uint32_t> source_vertices,
                const std::vector<glm::dvec3>& positions, std::span<const VertexLight> values,
                bool has_colors) {
  for (std::size_t vertex = 0; vertex < positions.size(); ++vertex) {
    const glm::dvec3& position = positions[vertex];
    fmt::print("{},{},{},{:.9g},{:.9g},{:.9g},{:.6f}", node, primitive,
               source_vertices.empty() ? vertex : source_vertices[vertex], position.x, position.y,
               position.z, values[vertex].occlusion);
    if (const glm::vec3 factor = values[vertex].ambient; has_colors)
      fmt::print(",{:.6f},{:.6f},{:.6f}", factor.r, factor.g, factor.b);
    fmt::print("\n");
  }
}

program::Status run_values(const program::Arguments& arguments) {
  PoseRequest request = program::pose_request(arguments);
  const Document document = open_baked_model(arguments.operands()[0], arguments);
  Character character = document.character();
  if (const auto clips = add_motion_clips(arguments, character); !clips.empty() && !request.clip)
    request.clip = clips.front();
  const Pose pose = make_pose(character, request);
  const std::optional<Panorama> sky = read_environment(arguments);
  if (sky && document.occlusion()->light.empty())
    program::warn("this bake has no directions or bounced light, so red, green and blue are the "
                  "occlusion; bake with --best");
  const auto values = blend_light(character, *document.occlusion(), pose,
                                  {.sky = sky ? harmonics_of(*sky) : LightHarmonics{}});
  const std::vector<Surface> surfaces = surfaces_of(character);
  const std::vector<std::string> nodes = node_cells(character);
  const std::vector<bool> hidden = select_surfaces(request.hidden, character);
  program::warn_of_fixed_shadows(character, *document.occlusion(), arguments);

  fmt::print("node,primitive,vertex,x,y,z,occlusion{}\n", sky ? ",red,green,blue" : "");
  for (std::size_t index = 0; index < surfaces.size(); ++index) {
    if (hidden[index])
      continue;
    const Surface& surface = surfaces[index];
    for (std::size_t instance = 0; instance < instance_count(character, surface); ++instance) {
      print_rows(nodes[surface.node], surface.primitive,
                 primitive_of(character, surface).source_vertices,
                 pose_vertices(character, pose, surface, instance).positions, values[index],
                 sky.has_value());
    }
  }
  return program::Status::success;
}

} // namespace

Command values_command() {
  return {"values",
          {.command = "gloam values",
           .summary =
               "Print each vertex's position and occlusion in a pose, as CSV.\n"
               "Positions are in world space; nodes come depth first, vertices in file order.",
           .operands = {"FILE"},
           .flags = with_input_flags(
               program::with_pose_flags({program::motion_flag(),
                                         {"env", "PANORAMA",
                                          "Add the columns red, green and blue: the factor on the "
                                          "diffuse light from this .hdr or .exr"}})),
           .examples = {"gloam values head.baked.glb --weights jawOpen=0.5 > open.csv",
                        "gloam values hero.baked.glb --motion walk.fbx --time 0.5"}},
          run_values};
}

} // namespace gloam::cli
