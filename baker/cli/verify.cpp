#include "commands.hpp"
#include "environment.hpp"
#include "error_model.hpp"
#include "input.hpp"
#include "json.hpp"
#include "motion_files.hpp"
#include "output.hpp"
#include "progress.hpp"
#include "scene_settings.hpp"
#include "verification/accuracy.hpp"
#include "verification/lit.hpp"
#include "verification/poses.hpp"
#include "verification/visible.hpp"
#include "wording.hpp"

#include <fmt/core.h>

namespace gloam::cli {
namespace {

/// A vertex is stale if its rest value is off by more than this, or by more than noise can explain:
/// one estimate from n rays has a standard deviation of at most 0.5 / sqrt(n).
constexpr double min_stale_error = 0.05;
constexpr double max_ray_deviation = 0.5;
/// The lattice is stratified, so its noise is well below that bound, and this many deviations leave
/// room for the worst vertex of a large mesh. The limit is then 0.1 at the default 256 rays.
constexpr double stale_deviations = 3.2;

/// The bake's own scene and rays without probing, so that only the error of blending is measured.
BakeSettings truth_settings(const Occlusion& occlusion, const program::Arguments& arguments) {
  BakeSettings settings = occlusion.settings.value_or(BakeSettings());
  settings.rays = arguments.integer("rays", 1, 65536).value_or(settings.rays);
  settings.exact = true;
  settings.bent_normals = settings.harmonics = false;
  load_occluders(settings, arguments.operands()[0], arguments);
  return settings;
}

/// At rest, a bake and the truth differ only by the noise of their rays, unless the model changed.
bool is_stale(const Accuracy& accuracy, const Occlusion& occlusion, const BakeSettings& truth) {
  if (!occlusion.settings)
    return false;
  const std::uint32_t rays = std::min(occlusion.settings->rays, truth.rays);
  return accuracy.base.largest() >
         std::max(min_stale_error, stale_deviations * max_ray_deviation / std::sqrt(rays));
}

Json errors_json(const Character& character, const ErrorStatistics& errors) {
  Json json = {{"rms", errors.rms()}, {"p99", errors.percentile_99()}, {"max", errors.largest()}};
  if (errors.largest() > 0.0) {
    const auto [pose, surface, vertex] = errors.worst();
    json["surface"] = surface_text(character, surfaces_of(character)[surface]);
    json["vertex"] = vertex;
  }
  return json;
}

Json accuracy_json(const Character& character, const std::vector<Pose>& poses,
                   const Accuracy& accuracy) {
  Json json = {{"base", errors_json(character, accuracy.base)},
               {"worst_pose", accuracy.worst_pose}};
  for (std::size_t method = 0; method < method_keys.size(); ++method)
    json["methods"][method_keys[method]] = errors_json(character, accuracy.methods[method]);
  for (std::size_t pose = 0; pose < poses.size(); ++pose) {
    Json& item = json["poses"].emplace_back(Json{{"pose", pose_text(character, poses[pose])}});
    for (std::size_t method = 0; method < method_keys.size(); ++method)
      item[method_keys[method]] = accuracy.pose_rms[pose][method];
  }
  return json;
}

Verdict verify_vertices(const Character& character, const Occlusion& occlusion,
                        const std::vector<Pose>& poses, const BakeSettings& settings,
                        const program::Arguments& arguments) {
  const Accuracy accuracy = measure_accuracy(character, occlusion, poses, settings,
                                             ProgressBar("Tracing").context(arguments));
  if (const auto output = arguments.text("output"))
    write_error_model(character, poses[accuracy.worst_pose], accuracy.worst_errors, red_error,
                      *output);
  return {accuracy_json(character, poses, accuracy),
          accuracy.pose_rms[accuracy.worst_pose][stored_method],
          is_stale(accuracy, occlusion, settings)};
}

std::string worst_text(const Json& errors) {
  if (!errors.contains("vertex"))
    return "0.000";
  return fmt::format("{:.3f} at {}, vertex {}", errors["max"].get<double>(),
                     errors["surface"].get<std::string>(), errors["vertex"].get<std::size_t>());
}

void print_vertex_errors(const Json& report) {
  say("  error       RMS     99%     worst");
  for (const auto& [method, errors] : report["methods"].items())
    say(fmt::format("  {:10}  {:.4f}  {:.4f}  {}", method == "rest" ? "rest only" : method,
                    errors["rms"].get<double>(), errors["p99"].get<double>(), worst_text(errors)));
}

void print_verdict(const Json& report) {
  say(fmt::format("{} against {} traced with {}", report["file"].get<std::string>(),
                  counted(report["poses"].size(), "pose"), counted(report["rays"], "ray")));
  if (report.contains("lit"))
    print_lit_errors(report);
  else if (report.contains("visible"))
    print_visible_errors(report);
  else
    print_vertex_errors(report);
  const Json& worst = report["poses"][report["worst_pose"].get<std::size_t>()];
  say(fmt::format("Worst pose: {} (RMS {:.4f})", worst["pose"].get<std::string>(),
                  worst["stored"].get<double>()));
  if (report["stale"] == true && report.contains("base"))
    say(fmt::format("Stale: at rest it is wrong by {}; bake again", worst_text(report["base"])));
  else if (report["stale"] == true)
    say("Stale: at rest it is worse than freshly traced vertices; bake again");
  if (report.contains("tolerance"))
    say(fmt::format("{} at tolerance {}", report["passed"] == true ? "Passed" : "Failed",
                    report["tolerance"].get<double>()));
}

program::Status run_verify(const program::Arguments& arguments) {
  const std::string& path = arguments.operands()[0];
  const std::optional<double> tolerance = read_tolerance(arguments);
  if (const auto output = arguments.text("output"))
    check_model_output(*output, arguments.operands());
  const Document document = open_baked_model(path, arguments);
  Character character = document.character();
  const std::vector<std::string> motion_clips = add_motion_clips(arguments, character);
  const Occlusion& occlusion = *document.occlusion();
  const std::vector<Pose> poses = test_poses(character, occlusion, motion_clips, arguments);
  const BakeSettings settings = truth_settings(occlusion, arguments);
  const auto verify = wants_visible_error(occlusion, arguments) ? verify_visible : verify_vertices;
  const std::optional<Panorama> sky = read_environment(arguments);
  const Verdict verdict = sky ? verify_lit(character, occlusion, poses, settings, *sky, arguments)
                              : verify(character, occlusion, poses, settings, arguments);

  const bool passed = !tolerance || (!verdict.stale && verdict.worst_rms <= *tolerance);
  Json report = {{"file", path}, {"rays", settings.rays}, {"stale", verdict.stale}};
  if (tolerance)
    report.update({{"tolerance", *tolerance}, {"passed", passed}});
  report.update(verdict.report);
  if (arguments.has("json"))
    fmt::print("{}", json_text(report));
  else
    print_verdict(report);
  return passed ? program::Status::success : program::Status::mismatch;
}

} // namespace

Command verify_command() {
  return {
      "verify",
      {.command = "gloam verify",
       .summary = "Compare a bake with freshly traced truth.\n"
                  "It tries the pose that is given, frames of a clip (--clip NAME|all with no "
                  "--time),\nor else all that the bake follows: mixes of the targets, the default "
                  "weights,\nposes of the skeleton and the clips.",
       .operands = {"FILE"},
       .flags = with_input_flags(with_visible_flags(with_test_pose_flags({
           {"tolerance", "T", "Exit with 1 if a pose's RMS error exceeds T, or the bake is stale"},
           {"json", "", "Print JSON, with each pose's errors"},
           {"o,output", "OUT.glb", "Write the worst pose, with colours that show its error"},
           {"rays", "N", "Rays for each vertex, point or pixel of the truth (default: as baked)"},
           threads_flag(),
       }))),
       .groups = {{"Main flags", {"visible", "env", "picture", "tolerance", "json", "output"}},
                  {"Which poses",
                   {"weights", "joint", "hide", "clip", "time", "fade", "motion", "singles",
                    "skeleton", "samples", "active", "seed"}},
                  {"Framing the picture", {"look-at", "width", "orbit"}}},
       .examples = {"gloam verify head.baked.glb --visible --picture worst.png",
                    "gloam verify head.baked.glb --weights jawOpen=0.6,mouthClose=0.6 -o error.glb",
                    "gloam verify head.baked.glb --env forest.hdr --picture lit.png",
                    "gloam verify human.baked.glb --clip crouch --tolerance 0.01",
                    "gloam verify hero.baked.glb --motion walk.fbx"}},
      run_verify};
}

} // namespace gloam::cli
