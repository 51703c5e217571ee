#include "scene_settings.hpp"

#include "input.hpp"
#include "json.hpp"

#include <internal/gltf_names.hpp>
#include <program/pose_flags.hpp>
#include <program/text.hpp>

#include <fmt/core.h>

namespace gloam::cli {
namespace {

constexpr std::array glob_flags{std::pair("ignore", &BakeSettings::ignored),
                                std::pair("receive-only", &BakeSettings::receive_only),
                                std::pair("two-sided", &BakeSettings::two_sided),
                                std::pair("block", &BakeSettings::blocking),
                                std::pair("removable", &BakeSettings::removable),
                                std::pair("only-target", &BakeSettings::targets)};
constexpr std::array switch_flags{std::pair("bent-normals", &BakeSettings::bent_normals),
                                  std::pair("sh", &BakeSettings::harmonics),
                                  std::pair("ground", &BakeSettings::ground)};
constexpr std::array number_flags{std::pair("falloff", &BakeSettings::falloff),
                                  std::pair("minimum", &BakeSettings::minimum)};

/// Fractions of the visible area above which the summary advises another fit. One buried corner
/// blackens a whole triangle, so a little of that area matters; coarse triangles only lose detail.
constexpr double max_buried_area = 0.02;
constexpr double max_coarse_area = 0.25;

void read_distance(std::string_view text, BakeSettings& settings) {
  if (text.ends_with('%')) {
    text.remove_suffix(1);
    settings.distance_unit = DistanceUnit::percent;
  }
  settings.distance = program::parse_number(text, "--distance");
  if (*settings.distance <= 0.0)
    throw Error(ErrorKind::argument, "--distance must be more than 0; leave it out for no limit");
}

Json distance_json(const BakeSettings& settings) {
  if (!settings.distance)
    return {};
  return settings.distance_unit == DistanceUnit::percent
             ? Json(fmt::format("{}%", *settings.distance))
             : Json(*settings.distance);
}

Json pose_json(const PoseRequest& pose) {
  Json json = Json::object();
  for (const auto& [target, weight] : pose.weights)
    json["weights"][target] = weight;
  if (pose.clip)
    json.update({{"clip", *pose.clip}, {"time", pose.time}});
  for (const auto& [joint, degrees] : pose.joints)
    json["joint"][joint] = {degrees.x, degrees.y, degrees.z};
  return json;
}

} // namespace

std::vector<program::Flag> with_scene_flags(std::vector<program::Flag> flags) {
  const std::vector<program::Flag> own{
      {"fit", "point|area|visible",
       "Sample at each vertex (default), fit by least squares over the triangles, or minimise the "
       "visible error in mixed expressions"},
      {"bent-normals", "", "Also bake bent normals: the mean unoccluded direction"},
      {"sh", "", "Also bake visibility as three bands of spherical harmonics"},
      {"distance", "D|P%",
       "Ignore geometry further away than D world units, or P% of the model's size"},
      {"falloff", "POWER",
       "With --distance, fade the shadow of geometry t away by (1 - t / distance)^POWER (default: "
       "0)"},
      {"minimum", "V", "Clamp the occlusion to at least V (default: 0)"},
      {"ground", "", "Add an infinite ground plane under the model"},
      {"occluder", "FILE", "Another model that casts occlusion, and is not baked", true},
      {"ignore", "GLOB", "Nodes, meshes or materials that neither cast nor receive occlusion",
       true},
      {"receive-only", "GLOB", "Nodes, meshes or materials that receive occlusion but cast none",
       true},
      {"two-sided", "GLOB", "Bake both sides of these and keep the brighter, as hair cards need",
       true},
      {"block", "GLOB",
       "Let these block light even if they are hidden, an outline shell or another level of detail",
       true},
      {"removable", "GLOB",
       "Nodes, meshes or materials that may be hidden at run time, and their shadows with them",
       true},
      {"only-target", "GLOB", "Bake these morph targets and no others", true},
      {"weights", "NAME=W,...", "Bake with these target weights in place of the rest pose"},
      {"time", "SECONDS", "With --clip NAME: bake that frame in place of the rest pose"},
      program::joint_flag(),
  };
  flags.insert(flags.end(), own.begin(), own.end());
  return flags;
}

void read_scene_settings(const program::Arguments& arguments, BakeSettings& settings) {
  settings.fit = static_cast<Fit>(
      arguments.choice("fit", {gltf::fit_names.begin(), gltf::fit_names.end()}).value_or(0));
  if (const auto distance = arguments.text("distance"))
    read_distance(*distance, settings);
  for (const auto& [flag, member] : switch_flags)
    settings.*member = arguments.has(flag);
  for (const auto& [flag, member] : number_flags)
    settings.*member = arguments.number(flag).value_or(0.0);
  for (const auto& [flag, member] : glob_flags)
    settings.*member = arguments.texts(flag);
  for (const std::string& file : arguments.texts("occluder"))
    settings.occluders.push_back({.file = file});

  if (!arguments.has("weights") && !arguments.has("time") && !arguments.has("joint"))
    return;
  if (arguments.texts("clip").size() != (arguments.has("time") ? 1 : 0))
    throw Error(ErrorKind::argument, "a pose takes one --clip with its --time; to bake a whole "
                                     "clip, leave out --time, --weights and --joint");
  settings.pose = program::pose_request(arguments);
  settings.clips.clear();
}

Json scene_settings_json(const BakeSettings& settings) {
  Json json = {{"distance", distance_json(settings)},
               {"fit", gltf::name_in(gltf::fit_names, settings.fit)},
               {"occluder", Json::array()},
               {"pose", settings.pose ? pose_json(*settings.pose) : Json()}};
  for (const auto& [flag, member] : switch_flags)
    json[flag] = settings.*member;
  for (const auto& [flag, member] : number_flags)
    json[flag] = settings.*member > 0.0 ? Json(settings.*member) : Json();
  for (const auto& [flag, member] : glob_flags)
    json[flag] = settings.*member;
  for (const Occluder& occluder : settings.occluders)
    json["occluder"].push_back(occluder.file);
  return json;
}

void load_occluders(BakeSettings& settings, const std::filesystem::path& model,
                    const program::Arguments& arguments) {
  for (Occluder& occluder : settings.occluders)
    occluder.character = std::make_shared<Character>(
        open_model(model.parent_path() / occluder.file, arguments).character());
}

void name_occluders_from(const std::filesystem::path& output, BakeSettings& settings) {
  const std::filesystem::path folder = std::filesystem::absolute(output).parent_path();
  for (Occluder& occluder : settings.occluders)
    occluder.file = std::filesystem::proximate(std::filesystem::absolute(occluder.file), folder)
                        .generic_string();
}

std::optional<std::string> advice_on_bake(const Character& character, const BakeSettings& settings,
                                          const BakeStatistics& statistics) {
  const bool buried = statistics.area_with_buried_corners > max_buried_area;
  if (settings.fit == Fit::point &&
      (buried || statistics.area_of_coarse_triangles > max_coarse_area))
    return fmt::format(
        "{:.0f}% of the visible surface is triangles {}; try --best, or for speed try --fit area",
        100 * (buried ? statistics.area_with_buried_corners : statistics.area_of_coarse_triangles),
        buried ? "with a buried corner" : "that are long for the model");
  if (statistics.misses_mixes && !settings.removable.empty())
    return "each removable part is right when it alone is hidden; for several, try --best";
  if (statistics.misses_mixes)
    return "in-betweens and mixes of the targets will look wrong where surfaces meet; try --best, "
           "or --mixes";
  if (!settings.joints && settings.clips.empty() && !settings.pose &&
      best_settings(character).joints)
    return "the occlusion does not follow the skeleton; try --best, or --joints";
  return std::nullopt;
}

} // namespace gloam::cli
