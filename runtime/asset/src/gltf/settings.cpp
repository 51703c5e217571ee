// The settings of a bake, and how it is stored, in the file's record.
#include "gltf/bake.hpp"
#include "gltf/names.hpp"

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

Json write_pose(const PoseRequest& pose) {
  Json json = Json::object();
  for (const NamedWeight& weight : pose.weights)
    json["weights"][weight.target] = weight.weight;
  if (pose.clip) {
    json["clip"] = *pose.clip;
    json["time"] = pose.time;
  }
  return json;
}

PoseRequest read_pose(const Field& field) {
  PoseRequest pose{.time = field["time"].number(0.0)};
  for (const std::string& target : field["weights"].keys())
    pose.weights.push_back({target, field["weights"][target].single()});
  if (field["clip"])
    pose.clip = field["clip"].text();
  return pose;
}

} // namespace

Json write_settings(const BakeSettings& settings) {
  Json json{{"rays", settings.rays}, {"seed", settings.seed}};
  if (settings.distance)
    json["distance"] = *settings.distance;
  if (settings.exact)
    json["exact"] = true;
  return json;
}

BakeSettings read_settings(const Field& field) {
  BakeSettings settings;
  if (field["rays"].integer() > std::numeric_limits<std::uint32_t>::max())
    field["rays"].fail("is too large");
  settings.rays = static_cast<std::uint32_t>(field["rays"].integer());
  settings.seed = field["seed"].integer(0);
  if (field["distance"])
    settings.distance = field["distance"].number();
  settings.exact = field["exact"].flag(false);
  return settings;
}

void write_store_options(const StoreOptions& options, Json& root_record) {
  root_record["layout"] = name_in(layout_names, options.layout);
  if (options.layout != Layout::normal_w) {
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
