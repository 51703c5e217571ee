#include "settings.hpp"

#include "json.hpp"
#include "scene_settings.hpp"

#include <internal/occlusion_maps.hpp>

#include <gloam/error.hpp>

#include <fmt/format.h>

#include <limits>

namespace gloam::cli {

std::vector<program::Flag> with_settings_flags(std::vector<program::Flag> flags) {
  const std::vector<program::Flag> own{
      {"best", "",
       "The bake to ship: --fit visible, with --mixes and --joints where the model can use them"},
      {"rays", "N", fmt::format("Rays for each vertex (default: {})", BakeSettings().rays)},
      {"seed", "N", "Random seed for the ray directions (default: 0)"},
      {"exact", "",
       "Retrace every ray that a target could have changed; by default a faster search finds "
       "nearly all"},
      {"subdivide", "",
       "Cast the rays from and against the subdivided surface, for gloam-view --subdivide"},
      {"mixes", "", "Also bake corrections for partial weights and combinations of targets"},
      {"mix-poses", "N",
       "Poses to trace for --mixes (default: grows with the target count, at least 400)"},
      {"compression", "F",
       "Round what --best stores F times as coarsely, from 0.25 to 8: a smaller download, and "
       "more "
       "error (default: 1)"},
      {"joints", "", "Also bake corrections for any pose of the skeleton"},
      {"motion", "GLOB|FILE",
       "Animation for --best or --joints to learn from: the model's own clips, or another file's",
       true},
      {"clip", "NAME|all", "Also bake the occlusion through an animation clip, frame by frame",
       true},
      {"texture", "SIZE",
       fmt::format("Also write each material's occlusionTexture, of {} to {} texels a side: fine "
                   "detail, which any viewer shows",
                   min_texture_size, max_texture_size)},
      {"uv-set", "N", "The TEXCOORD_N that --texture uses (default: 0)"},
  };
  flags.insert(flags.end(), own.begin(), own.end());
  return with_scene_flags(std::move(flags));
}

BakeSettings bake_settings(const program::Arguments& arguments) {
  BakeSettings settings;
  settings.rays = arguments.integer("rays", 1, 65536).value_or(settings.rays);
  settings.seed =
      arguments.integer("seed", 0, std::numeric_limits<std::uint64_t>::max()).value_or(0);
  settings.exact = arguments.has("exact");
  settings.subdivide = arguments.has("subdivide");
  settings.mixes = arguments.has("mixes");
  settings.mix_poses = arguments.integer("mix-poses", 100, 100'000).value_or(0);
  if (settings.mix_poses > 0 && !settings.mixes && !arguments.has("best"))
    throw Error(ErrorKind::argument, "--mix-poses needs --mixes");
  settings.clips = arguments.texts("clip");
  read_scene_settings(arguments, settings);
  settings.joints = arguments.has("joints");
  for (const std::string& name : arguments.texts("motion"))
    settings.motions.push_back({.name = name});
  if (arguments.has("motion") && !settings.joints && !arguments.has("best") &&
      !arguments.has("clip"))
    throw Error(ErrorKind::argument, "--motion needs --joints, --best or --clip");
  settings.compression = arguments.number("compression").value_or(settings.compression);
  if (arguments.has("compression") && !arguments.has("best") && settings.fit != Fit::visible &&
      !settings.mixes && !settings.joints)
    throw Error(ErrorKind::argument,
                "--compression needs --best, --fit visible, --mixes or --joints");
  if (arguments.has("best") && arguments.has("fit") && settings.fit != Fit::visible)
    throw Error(ErrorKind::argument, "--best uses --fit visible; leave out one of the two flags");
  settings.texture_size =
      arguments.integer("texture", min_texture_size, max_texture_size).value_or(0);
  settings.uv_set = arguments.integer("uv-set", 0, 7).value_or(0);
  if (arguments.has("uv-set") && !arguments.has("texture"))
    throw Error(ErrorKind::argument, "--uv-set needs --texture");
  return settings;
}

Json settings_json(const BakeSettings& settings) {
  Json json = {
      {"rays", settings.rays},
      {"seed", settings.seed},
      {"exact", settings.exact},
      {"subdivide", settings.subdivide},
      {"mixes", settings.mixes},
      {"mix-poses", settings.mix_poses > 0 ? Json(settings.mix_poses) : Json()},
      {"clip", settings.clips},
  };
  json["joints"] = settings.joints;
  json["motion"] = Json::array();
  for (const MotionSource& source : settings.motions)
    json["motion"].push_back(source.name);
  if (settings.compression != BakeSettings().compression)
    json["compression"] = settings.compression;
  json.update(scene_settings_json(settings));
  if (settings.texture_size > 0)
    json.update({{"texture", settings.texture_size}, {"uv-set", settings.uv_set}});
  return json;
}

std::string settings_text(const BakeSettings& settings) {
  const Json json = settings_json(settings);
  std::vector<std::string> parts;
  for (const auto& [name, value] : json.items())
    if (value == true)
      parts.push_back(name);
    else if (value != false && !value.empty())
      parts.push_back(name + " " + value.dump(-1, ' ', false, Json::error_handler_t::replace));
  return fmt::format("{}", fmt::join(parts, ", "));
}

} // namespace gloam::cli
