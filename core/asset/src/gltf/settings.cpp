// The settings of a bake, and how it is stored, in the file's record.
#include "gltf/bake.hpp"

#include <internal/gltf_names.hpp>

#include <fmt/core.h>

#include <limits>

namespace gloam::gltf {
namespace {

template <class Enum, class Names>
Enum read_choice(const Field& field, const Names& names) {
  const std::string name = field.text(names.front());
  const std::optional<Enum> choice = find_named<Enum>(names, name);
  if (!choice)
    field.fail(fmt::format("is \"{}\", which this gloam does not know", name),
               ErrorKind::unsupported);
  return *choice;
}

constexpr std::array<std::string_view, 2> distance_unit_names{"world", "percent"};
constexpr std::array switch_settings{std::pair("exact", &BakeSettings::exact),
                                     std::pair("bentNormals", &BakeSettings::bent_normals),
                                     std::pair("harmonics", &BakeSettings::harmonics),
                                     std::pair("ground", &BakeSettings::ground),
                                     std::pair("subdivide", &BakeSettings::subdivide),
                                     std::pair("joints", &BakeSettings::joints),
                                     std::pair("light", &BakeSettings::light)};
constexpr std::array number_settings{std::pair("falloff", &BakeSettings::falloff),
                                     std::pair("minimum", &BakeSettings::minimum),
                                     std::pair("compression", &BakeSettings::compression)};
constexpr std::array glob_settings{std::pair("ignored", &BakeSettings::ignored),
                                   std::pair("receiveOnly", &BakeSettings::receive_only),
                                   std::pair("twoSided", &BakeSettings::two_sided),
                                   std::pair("blocking", &BakeSettings::blocking),
                                   std::pair("removable", &BakeSettings::removable),
                                   std::pair("targets", &BakeSettings::targets)};

Json write_pose(const PoseRequest& pose) {
  Json json = Json::object();
  for (const NamedWeight& weight : pose.weights)
    json["weights"][weight.target] = weight.weight;
  if (pose.clip)
    json["clip"] = *pose.clip;
  if (pose.fade)
    json["fade"] = {{"clip", pose.fade->clip}, {"fraction", pose.fade->fraction}};
  if (pose.clip || pose.fade)
    json["time"] = pose.time;
  if (!pose.hidden.empty())
    json["hidden"] = pose.hidden;
  for (const auto& [joint, degrees] : pose.joints)
    json["joints"].push_back({{"name", joint}, {"degrees", {degrees.x, degrees.y, degrees.z}}});
  return json;
}

PoseRequest read_pose(const Field& field) {
  PoseRequest pose{.time = field["time"].number(0.0)};
  for (const std::string& target : field["weights"].keys())
    pose.weights.push_back({target, field["weights"][target].single()});
  if (field["clip"])
    pose.clip = field["clip"].text();
  if (field["fade"])
    pose.fade = {field["fade"]["clip"].text(), field["fade"]["fraction"].number()};
  for (const Field& glob : field["hidden"].items())
    pose.hidden.push_back(glob.text());
  for (const Field& joint : field["joints"].items())
    pose.joints.push_back({joint["name"].text(), joint["degrees"].vector(glm::dvec3(0.0))});
  return pose;
}

} // namespace

Json write_settings(const BakeSettings& settings) {
  Json json{{"rays", settings.rays}, {"seed", settings.seed}};
  if (settings.distance)
    json["distance"] = *settings.distance;
  if (settings.distance_unit != DistanceUnit::world)
    json["distanceUnit"] = name_in(distance_unit_names, settings.distance_unit);
  if (settings.fit != Fit::point)
    json["fit"] = name_in(fit_names, settings.fit);
  for (const auto& [name, member] : switch_settings)
    if (settings.*member)
      json[name] = true;
  for (const auto& [name, member] : number_settings)
    if (settings.*member != BakeSettings().*member)
      json[name] = settings.*member;
  for (const auto& [name, member] : glob_settings)
    if (!(settings.*member).empty())
      json[name] = settings.*member;
  for (const Occluder& occluder : settings.occluders)
    json["occluders"].push_back(occluder.file);
  if (settings.pose)
    json["pose"] = write_pose(*settings.pose);
  if (settings.level)
    json["level"] = *settings.level;
  if (settings.mixes)
    json["mixes"] = true;
  if (settings.mix_poses > 0)
    json["mixPoses"] = settings.mix_poses;
  if (!settings.clips.empty())
    json["clips"] = settings.clips;
  for (const MotionSource& source : settings.motions)
    json["motions"].push_back(source.name);
  if (settings.texture_size > 0)
    json["texture"] = {{"size", settings.texture_size}, {"uvSet", settings.uv_set}};
  return json;
}

BakeSettings read_settings(const Field& field) {
  BakeSettings settings;
  if (field["rays"].integer() > std::numeric_limits<std::uint32_t>::max())
    field["rays"].fail("is too large");
  settings.rays = static_cast<std::uint32_t>(field["rays"].integer());
  settings.seed = field["seed"].integer64(0);
  if (field["distance"])
    settings.distance = field["distance"].number();
  settings.distance_unit = read_choice<DistanceUnit>(field["distanceUnit"], distance_unit_names);
  settings.fit = read_choice<Fit>(field["fit"], fit_names);
  for (const auto& [name, member] : switch_settings)
    settings.*member = field[name].flag(false);
  for (const auto& [name, member] : number_settings)
    settings.*member = field[name].number(settings.*member);
  for (const auto& [name, member] : glob_settings)
    for (const Field& glob : field[name].items())
      (settings.*member).push_back(glob.text());
  for (const Field& file : field["occluders"].items())
    settings.occluders.push_back({.file = file.text()});
  if (field["pose"])
    settings.pose = read_pose(field["pose"]);
  if (field["level"])
    settings.level = field["level"].integer();
  settings.mixes = field["mixes"].flag(false);
  settings.mix_poses = static_cast<std::uint32_t>(field["mixPoses"].integer(0));
  for (const Field& clip : field["clips"].items())
    settings.clips.push_back(clip.text());
  for (const Field& name : field["motions"].items())
    settings.motions.push_back({.name = name.text()});
  settings.texture_size = static_cast<std::uint32_t>(field["texture"]["size"].integer(0));
  settings.uv_set = field["texture"]["uvSet"].integer(0);
  return settings;
}

void write_store_options(const StoreOptions& options, Json& root_record) {
  root_record["layout"] = name_in(layout_names, options.layout);
  if (is_in_colors(options.layout)) {
    root_record["colorSet"] = options.color_set;
    root_record["channel"] = name_in(channel_names, options.channel);
  }
  if (options.layout == Layout::static_color)
    root_record["pose"] = write_pose(options.pose);
}

StoreOptions read_store_options(const Field& root_record) {
  return {.layout = read_choice<Layout>(root_record["layout"], layout_names),
          .color_set = root_record["colorSet"].integer(0),
          .channel = read_choice<ColorChannel>(root_record["channel"], channel_names),
          .pose = read_pose(root_record["pose"])};
}

} // namespace gloam::gltf
