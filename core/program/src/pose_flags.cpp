#include <program/pose_flags.hpp>

#include <internal/glob.hpp>
#include <internal/removable.hpp>
#include <program/run.hpp>
#include <program/text.hpp>

#include <gloam/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace gloam::program {
namespace {

/// Far beyond any use, and small enough that no morphed position overflows.
constexpr double largest_weight = 1e6;

/// A name, which may have an equals sign of its own, and the text after the last one.
std::pair<std::string, std::string_view> split_assignment(std::string_view item,
                                                          std::string_view usage) {
  const std::size_t equals = item.rfind('=');
  if (equals == std::string_view::npos)
    throw Error(ErrorKind::argument, fmt::format("{}, not '{}'", usage, item));
  return {std::string(item.substr(0, equals)), item.substr(equals + 1)};
}

NamedWeight parse_weight(std::string_view item) {
  const auto [name, value] =
      split_assignment(item, "--weights needs NAME=WEIGHT, as in jawOpen=0.5");
  const double weight = parse_number(value, fmt::format("--weights {}", name));
  if (std::abs(weight) > largest_weight) {
    throw Error(ErrorKind::argument, fmt::format("--weights {} must be within {} of 0, not {}",
                                                 name, largest_weight, weight));
  }
  return {name, static_cast<float>(weight)};
}

/// An item ends at the first comma after its "=", so a name may hold commas.
void append_weights(std::string_view list, std::vector<NamedWeight>& weights) {
  while (!list.empty()) {
    const std::string_view item = list.substr(0, list.find(',', list.find('=')));
    NamedWeight weight = parse_weight(item);
    if (std::ranges::count(weights, weight.target, &NamedWeight::target) > 0)
      throw Error(ErrorKind::argument, fmt::format("--weights gives {} twice", weight.target));
    weights.push_back(std::move(weight));
    list.remove_prefix(std::min(item.size() + 1, list.size()));
  }
}

} // namespace

Flag joint_flag() {
  return {"joint", "NAME=X,Y,Z", "Turn a joint in its own frame, by a rotation vector in degrees",
          true};
}

Flag hide_flag() {
  return {"hide", "GLOB", "Hide these nodes, meshes or materials", true};
}

std::vector<Flag> with_pose_flags(std::vector<Flag> flags) {
  flags.push_back({"weights", "NAME=W,...",
                   "Set the weights of morph targets, in place of the defaults and the clip's",
                   true});
  flags.push_back({"clip", "NAME", "Take the pose from a clip"});
  flags.push_back({"time", "SECONDS", "The time in the clip"});
  flags.push_back({"fade", "CLIP=FRACTION",
                   "Cross-fade from --clip to CLIP: 0 is the first, and 1 the second"});
  flags.push_back(joint_flag());
  flags.push_back(hide_flag());
  return flags;
}

PoseRequest pose_request(const Arguments& arguments) {
  PoseRequest request{.clip = arguments.text("clip"),
                      .time = arguments.number("time").value_or(0.0),
                      .hidden = arguments.texts("hide")};
  if (arguments.has("time") && !request.clip && !arguments.has("motion"))
    throw Error(ErrorKind::argument, "--time needs --clip NAME");
  for (const std::string& list : arguments.texts("weights"))
    append_weights(list, request.weights);
  for (const std::string& item : arguments.texts("joint")) {
    const auto [name, value] = split_assignment(item, "--joint needs NAME=X,Y,Z, as in jaw=14,0,0");
    const std::vector<double> degrees = parse_numbers(value, 3, fmt::format("--joint {}", name));
    request.joints.push_back({name, {degrees[0], degrees[1], degrees[2]}});
  }
  if (const auto item = arguments.text("fade")) {
    const auto [name, value] = split_assignment(*item, "--fade needs CLIP=FRACTION, as in run=0.5");
    request.fade = {name, parse_number(value, "--fade")};
  }
  return request;
}

void warn_of_fixed_shadows(const Character& character, const Occlusion& occlusion,
                           const Arguments& arguments) {
  if (!arguments.has("hide"))
    return;
  if (const auto warning = fixed_shadow_warning(
          character, occlusion, select_surfaces(arguments.texts("hide"), character)))
    warn(*warning);
}

} // namespace gloam::program
