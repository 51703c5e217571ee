#include "commands.hpp"
#include "description.hpp"
#include "input.hpp"
#include "json.hpp"
#include "layout.hpp"
#include "settings.hpp"
#include "wording.hpp"

#include <fmt/core.h>

namespace gloam::cli {
namespace {

std::string mesh_row(const Json& mesh) {
  std::string row = fmt::format("primitive {}, {}, {}", mesh["primitive"].get<std::size_t>(),
                                counted(mesh["vertices"], "vertex", "vertices"),
                                counted(mesh["triangles"], "triangle"));
  if (mesh["targets"] != 0)
    row += ", " + counted(mesh["targets"], "target");
  if (mesh["skinned"] == true)
    row += ", skinned";
  if (mesh.contains("hidden"))
    row += ", hidden";
  if (mesh.contains("level"))
    row += fmt::format(", level of detail {}", mesh["level"].get<std::size_t>());
  return mesh.contains("occlusion") ? row + "; " + range_text(mesh["occlusion"]) : row;
}

std::string target_row(const Json& target) {
  if (!target.contains("deltas"))
    return "";
  const Json& deltas = target["deltas"];
  if (deltas["vertices"] == 0)
    return "changes nothing";
  return fmt::format("{:+.3f} to {:+.3f} on {}", deltas["min"].get<double>(),
                     deltas["max"].get<double>(),
                     counted(deltas["vertices"], "vertex", "vertices"));
}

std::string expression_row(const Json& expression) {
  std::string row;
  for (const auto& [target, weight] : expression["weights"].items())
    row += fmt::format("{}{}={:.3g}", row.empty() ? "" : ",", target, weight.get<double>());
  return row;
}

std::string part_row(const Json& part) {
  return part["hidden"] == true ? "hidden" : "";
}

std::string role_row(const Json& joint) {
  return joint["role"];
}

std::string clip_row(const Json& clip) {
  const std::string row = fmt::format("{:.2f} s", clip["seconds"].get<double>());
  return clip.contains("baked_keys") ? row + ", baked in " + counted(clip["baked_keys"], "key")
                                     : row;
}

void print_section(std::string_view title, const Json& items, const char* name_key,
                   std::string (*row_of)(const Json&)) {
  std::size_t width = 0;
  for (const Json& item : items)
    width = std::max(width, item[name_key].get<std::string>().size());
  if (!items.empty())
    fmt::print("\n{}\n", title);
  for (const Json& item : items) {
    const std::string row = row_of(item);
    const std::string name = item[name_key];
    say(row.empty() ? "  " + name : fmt::format("  {:{}}  {}", name, width, row));
  }
}

std::string bake_text(const std::optional<Occlusion>& occlusion, const Json& description) {
  if (!occlusion)
    return "Not baked";
  const auto& settings = occlusion->settings;
  return fmt::format("Baked {}; occlusion at rest {}",
                     settings ? "with " + settings_text(*settings) : "by another program",
                     range_text(description["occlusion"]));
}

program::Status run_info(const program::Arguments& arguments) {
  const std::string& path = arguments.operands()[0];
  const Document document = open_model(path, arguments);
  const Json description = describe(document);
  if (arguments.has("json")) {
    fmt::print("{}", json_text(description));
    return program::Status::success;
  }
  say(fmt::format("{}: {}, {}, {}", path, size_text(description),
                  counted(description["joints"].size(), "joint"),
                  counted(description["clips"].size(), "clip")));
  say(bake_text(document.occlusion(), description));
  if (document.occlusion())
    say("Stored in " + layout_text(document.store_options()));
  if (description.contains("joint_corrections"))
    say(fmt::format("Joint corrections follow {} on {}",
                    counted(description["joint_corrections"]["joints"], "joint"),
                    counted(description["joint_corrections"]["vertices"], "vertex", "vertices")));
  if (description.value("light", false))
    say("Each vertex has its open directions and bounced light");
  if (description.contains("maps"))
    say("It has " + maps_text(description["maps"]));
  if (description.contains("mixes"))
    say("Mixes correct " + counted(description["mixes"]["vertices"], "vertex", "vertices"));
  print_section("Meshes", description["meshes"], "mesh", mesh_row);
  print_section("Removable parts", description.value("parts", Json::array()), "name", part_row);
  print_section("Targets", description["targets"], "name", target_row);
  print_section("Expressions", description.value("expressions", Json::array()), "name",
                expression_row);
  print_section("Joint roles", description.value("roles", Json::array()), "joint", role_row);
  print_section("Clips", description["clips"], "name", clip_row);
  return program::Status::success;
}

} // namespace

Command info_command() {
  return {
      "info",
      {.command = "gloam info",
       .summary = "List a model's meshes, targets, joint roles, clips, bake settings and values.",
       .operands = {"FILE"},
       .flags = with_input_flags({{"json", "", "Print JSON"}}),
       .examples = {"gloam info head.baked.glb"}},
      run_info};
}

} // namespace gloam::cli
