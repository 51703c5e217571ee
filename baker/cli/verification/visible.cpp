#include "verification/visible.hpp"

#include "error_model.hpp"
#include "output.hpp"
#include "progress.hpp"
#include "verification/accuracy.hpp"
#include "verification/picture.hpp"
#include "verification/poses.hpp"
#include "wording.hpp"

#include <baker/test_poses.hpp>
#include <internal/blend.hpp>
#include <internal/files.hpp>
#include <internal/occlusion_maps.hpp>
#include <internal/paths.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace gloam::cli {
namespace {

constexpr std::size_t points_at_rest = 20'000;
/// At rest, a bake's visible error exceeds that of freshly traced vertices by at most this: a
/// visible fit gives up a little there for the sake of the mixes.
constexpr double max_excess_at_rest = 0.02;

/// The methods of a bake with occlusion maps, in the order in which they are measured. In any other
/// bake the vertices are all that is stored.
constexpr std::array map_method_keys{"rest", "linear", "vertices", "texture", "stored"};

std::span<const char* const> keys_for(const ErrorSums& sums) {
  if (sums.squares.size() == map_method_keys.size())
    return map_method_keys;
  return method_keys;
}

Json rms_json(const ErrorSums& sums) {
  Json json;
  for (std::size_t method = 0; method < sums.squares.size(); ++method)
    json[keys_for(sums)[method]] = sums.rms(method);
  return json;
}

bool is_stale_where_visible(const Character& character, const Occlusion& occlusion,
                            BakeSettings settings, const BakeContext& context,
                            VisibleTruth& truth) {
  if (!occlusion.settings)
    return false;
  const Pose base = baked_poses(character, settings).front();
  std::vector<DrawnValues> drawn{drawn_values(character, occlusion, base), {}};
  settings.fit = Fit::point;
  settings.rays = occlusion.settings->rays;
  const auto keep = [&](std::size_t, const std::vector<std::vector<float>>& surfaces) {
    for (const std::vector<float>& surface : surfaces)
      drawn[1].insert(drawn[1].end(), surface.begin(), surface.end());
  };
  trace_poses(character, {&base, 1}, settings, keep, {.threads = context.threads});
  const ErrorSums sums = truth.measure(base, drawn, points_at_rest, 0).whole;
  return sums.rms(0) > sums.rms(1) + max_excess_at_rest;
}

Json methods_json(const ErrorSums& whole, const ErrorSums& changed) {
  Json json;
  for (std::size_t method = 0; method < whole.squares.size(); ++method)
    json[keys_for(whole)[method]] = {{"rms", whole.rms(method)}, {"changed", changed.rms(method)}};
  return json;
}

} // namespace

std::vector<program::Flag> with_visible_flags(std::vector<program::Flag> flags) {
  flags.insert(
      flags.end(),
      {{"visible", "", "Measure the error over the visible surface, as pixels show it"},
       {"env", "PANORAMA",
        "Measure the lit error: the character under this .hdr or .exr against a path tracer, in "
        "sRGB levels, from the front and the side"},
       {"picture", "OUT.png",
        "Draw the worst pose: stored, truth and their difference; with --env, no occlusion, "
        "occlusion alone, all that is stored, and path-traced"},
       {"look-at", "X,Y,Z", "The middle of the picture (default: where the occlusion changes)"},
       {"width", "W", "How many world units the picture spans"},
       {"orbit", "YAW,PITCH", "Degrees from the front, sideways and up"}});
  return flags;
}

bool wants_visible_error(const Occlusion& occlusion, const program::Arguments& arguments) {
  if (const auto picture = arguments.text("picture")) {
    check_output(*picture, arguments.operands());
    if (extension_of(*picture) != ".png")
      throw Error(ErrorKind::argument, "--picture writes PNG, so its name must end in .png");
  }
  (void)picture_view({}, {}, arguments);
  for (const char* flag : {"visible", "output"})
    if (arguments.has(flag) && arguments.has("env"))
      throw Error(ErrorKind::argument, fmt::format("--{} does not go with --env", flag));
  for (const char* flag : {"look-at", "width", "orbit"})
    if (arguments.has(flag) && !arguments.has("picture") && !arguments.has("env"))
      throw Error(ErrorKind::argument, fmt::format("--{} needs --picture or --env", flag));
  const BakeSettings settings = occlusion.settings.value_or(BakeSettings());
  return arguments.has("visible") || arguments.has("picture") || settings.fit == Fit::visible ||
         settings.joints || !occlusion.maps.empty();
}

Verdict verify_visible(const Character& character, const Occlusion& occlusion,
                       const std::vector<Pose>& poses, const BakeSettings& settings,
                       const program::Arguments& arguments) {
  ProgressBar bar("Tracing");
  const BakeContext context = bar.context(arguments);
  VisibleTruth truth(character, settings, context);
  const DrawnValues rest = drawn_values(character, occlusion, rest_pose(character), linear_only);
  const MapLookup lookup(character, occlusion);
  const MapLookup* maps = occlusion.maps.empty() ? nullptr : &lookup;
  const auto measure = [&](std::size_t pose, std::size_t points) {
    const std::array drawn{rest, drawn_values(character, occlusion, poses[pose], linear_only),
                           drawn_values(character, occlusion, poses[pose])};
    return truth.measure(poses[pose], drawn, points, pose, maps);
  };
  Verdict verdict{.stale = is_stale_where_visible(character, occlusion, settings, context, truth)};
  ErrorSums whole;
  ErrorSums changed;
  std::vector<ErrorSums> by_map(occlusion.maps.size());
  Json rows = Json::array();
  std::size_t worst = 0;
  for (std::size_t pose = 0; pose < poses.size(); ++pose) {
    if (!context.on_progress(static_cast<double>(pose) / poses.size()))
      throw Error(ErrorKind::cancelled, "the check was cancelled");
    const VisibleError error = measure(pose, points_per_pose(poses.size()));
    whole += error.whole;
    changed += error.changed;
    Json& row = rows.emplace_back(Json{{"pose", pose_text(character, poses[pose])}});
    row.update(rms_json(error.whole));
    row["changed"] = rms_json(error.changed);
    for (std::size_t map = 0; map < by_map.size(); ++map)
      for (const std::size_t surface : occlusion.maps[map].surfaces)
        by_map[map] += error.by_surface[surface];
    if (row["stored"] > verdict.worst_rms) {
      verdict.worst_rms = row["stored"];
      worst = pose;
    }
  }
  verdict.report = {{"visible", true},
                    {"changed_share", whole.weight > 0.0 ? changed.weight / whole.weight : 0.0},
                    {"worst_pose", worst},
                    {"methods", methods_json(whole, changed)},
                    {"poses", std::move(rows)}};
  for (std::size_t map = 0; map < by_map.size(); ++map)
    verdict.report["maps"]
        .emplace_back(Json{{"material", map_name(character, occlusion.maps[map])}})
        .update(rms_json(by_map[map]));
  if (!arguments.has("output") && !arguments.has("picture"))
    return verdict;
  const VisibleError error = measure(worst, points_per_pose(1));
  if (const auto output = arguments.text("output"))
    write_error_model(character, poses[worst], split_by_surface(occlusion, error.by_vertex),
                      red_error, *output);
  if (const auto path = arguments.text("picture")) {
    const OrthographicView view = picture_view(character, error, arguments);
    write_picture(
        truth.picture(poses[worst], drawn_values(character, occlusion, poses[worst]), view, maps),
        view.pixels, *path);
  }
  return verdict;
}

void print_visible_errors(const Json& report) {
  say(fmt::format("  visible error  whole surface  where it changes ({:.1f}%)",
                  100 * report["changed_share"].get<double>()));
  for (const auto& [method, errors] : report["methods"].items())
    say(fmt::format("  {:13}  {:<13.4f}  {:.4f}",
                    method + (method == "rest" || method == "texture" ? " only" : ""),
                    errors["rms"].get<double>(), errors["changed"].get<double>()));
  if (!report.contains("maps"))
    return;
  say("  vertices  texture only  stored  material");
  for (const Json& map : report["maps"])
    say(fmt::format("  {:<8.4f}  {:<12.4f}  {:.4f}  {}", map["vertices"].get<double>(),
                    map["texture"].get<double>(), map["stored"].get<double>(),
                    map["material"].get<std::string>()));
}

} // namespace gloam::cli
