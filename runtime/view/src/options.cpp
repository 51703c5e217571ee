#include "options.hpp"

#include <internal/paths.hpp>
#include <program/pose_flags.hpp>
#include <program/text.hpp>

#include <gloam/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace gloam::view {
namespace {

using program::Arguments;

void require(bool holds, const std::string& message) {
  if (!holds)
    throw Error(ErrorKind::argument, message);
}

std::vector<double> parse_numbers(std::string_view text, const std::string& what) {
  std::vector<double> numbers;
  for (const std::string_view piece : program::split(text, ',')) {
    numbers.push_back(program::parse_number(piece, what));
    require(std::abs(numbers.back()) <= 1e30, fmt::format("{} is too large: {}", what, piece));
  }
  return numbers;
}

template <glm::length_t Length>
std::optional<glm::vec<Length, double>> parse_vector(const Arguments& arguments,
                                                     const std::string& flag) {
  const auto text = arguments.text(flag);
  if (!text)
    return std::nullopt;
  const auto numbers = parse_numbers(*text, "--" + flag);
  require(
      numbers.size() == Length,
      fmt::format("--{} needs {} numbers with commas between them, not '{}'", flag, Length, *text));
  glm::vec<Length, double> vector(0.0);
  std::ranges::copy(numbers, &vector.x);
  return vector;
}

std::optional<double> parse_between(const Arguments& arguments, const char* flag, double minimum,
                                    double maximum) {
  const auto number = arguments.number(flag);
  if (number)
    require(minimum <= *number && *number <= maximum,
            fmt::format("--{} must be from {} to {}, not {}", flag, minimum, maximum, *number));
  return number;
}

glm::ivec2 parse_size(const std::string& text) {
  const auto sides = program::split(text, 'x');
  require(sides.size() == 2, fmt::format("--size needs WxH, as in 800x600, not '{}'", text));
  return {program::parse_integer(sides[0], "--size", 1, 16384),
          program::parse_integer(sides[1], "--size", 1, 16384)};
}

std::vector<OcclusionMode> parse_modes(const std::string& list) {
  std::vector<OcclusionMode> modes;
  for (const std::string_view name : program::split(list, ',')) {
    const auto found = std::ranges::find(occlusion_names, name);
    require(found != occlusion_names.end(), fmt::format("--compare takes a list of {}, not '{}'",
                                                        fmt::join(occlusion_names, ", "), name));
    modes.push_back(static_cast<OcclusionMode>(found - occlusion_names.begin()));
  }
  return modes;
}

Setting parse_setting(const std::string& text) {
  const std::size_t equals = text.find('=');
  require(equals != std::string::npos,
          fmt::format("--set needs NAME=VALUE, as in exposure=0.5, not '{}'", text));
  const std::string name = text.substr(0, equals);
  const auto numbers = parse_numbers(text.substr(equals + 1), "--set " + name);
  return {name, {numbers.begin(), numbers.end()}};
}

MapOption parse_map(const std::string& text) {
  const std::size_t equals = text.find('=');
  require(equals != std::string::npos,
          fmt::format("--map needs NAME=FILE, as in normal=bumps.png, not '{}'", text));
  const std::size_t colon = text.rfind(':', equals);
  const std::size_t start = colon == std::string::npos ? 0 : colon + 1;
  return {start == 0 ? "*" : text.substr(0, colon), text.substr(start, equals - start),
          text.substr(equals + 1)};
}

ShaderOption parse_shader(const std::string& text) {
  const std::size_t equals = text.find('=');
  if (std::error_code ignored;
      equals == std::string::npos || std::filesystem::exists(text, ignored))
    return {"*", text};
  return {text.substr(0, equals), text.substr(equals + 1)};
}

Framing parse_framing(const Arguments& arguments) {
  Framing framing{.part = arguments.text("frame"),
                  .eye = parse_vector<3>(arguments, "eye"),
                  .look_at = parse_vector<3>(arguments, "look-at")};
  framing.orbit = parse_vector<2>(arguments, "orbit").value_or(framing.orbit);
  framing.zoom = parse_between(arguments, "zoom", 0.01, 100).value_or(framing.zoom);
  framing.field_of_view = parse_between(arguments, "fov", 0.1, 170).value_or(framing.field_of_view);
  require(!framing.eye || !(arguments.has("orbit") || arguments.has("zoom")),
          "--eye places the camera by itself; leave out --orbit and --zoom");
  require(!framing.eye || framing.eye != framing.look_at, "--eye and --look-at must differ");
  return framing;
}

std::optional<SubdivisionOptions> parse_subdivision(const Arguments& arguments) {
  if (!arguments.has("subdivide")) {
    for (const char* flag : {"tolerance", "displace"})
      require(!arguments.has(flag), fmt::format("--{} needs --subdivide", flag));
    return std::nullopt;
  }
  SubdivisionOptions options;
  options.tolerance = parse_between(arguments, "tolerance", 0.05, 100).value_or(options.tolerance);
  options.displacement = parse_between(arguments, "displace", -1e6, 1e6).value_or(0.0);
  return options;
}

void parse_output(const Arguments& arguments, Options& options) {
  options.output = arguments.text("output");
  if (const auto size = arguments.text("size"))
    options.size = parse_size(*size);
  if (const auto modes = arguments.text("compare"))
    options.compare = parse_modes(*modes);
  options.frames_per_second = parse_between(arguments, "fps", 0.01, 1000);
  options.sheet = arguments.has("sheet");

  for (const char* flag : {"compare", "sheet", "fps", "transparent"})
    require(options.output || !arguments.has(flag), fmt::format("--{} needs -o OUT.png", flag));
  require(!options.output || extension_of(*options.output) == ".png",
          "-o writes PNG; give it a name that ends in .png");
  require(!options.frames_per_second ||
              ((options.pose.clip || arguments.has("motion")) && !arguments.has("time")),
          "--fps draws a whole clip; give --clip NAME and no --time");
  require(!options.sheet || (options.compare.empty() && !options.frames_per_second),
          "--sheet goes with neither --compare nor --fps");
  require(options.compare.empty() || !arguments.has("occlusion"),
          "--compare names the modes by itself; leave out --occlusion");
}

} // namespace

Options parse_options(const Arguments& arguments) {
  Options options{.file = arguments.operands().front(),
                  .allow_outside_files = arguments.has("allow-outside-files"),
                  .motions = arguments.texts("motion"),
                  .pose = program::pose_request(arguments),
                  .framing = parse_framing(arguments),
                  .panorama = arguments.text("env"),
                  .skin = arguments.text("skin"),
                  .flip_maps = arguments.has("flip-maps")};
  if (const auto view = arguments.choice("show", view_names))
    options.look.view = static_cast<View>(*view);
  if (const auto mode = arguments.choice("occlusion", occlusion_names))
    options.look.occlusion = static_cast<OcclusionMode>(*mode);
  options.look.corrections = {!arguments.has("no-mixes"), !arguments.has("no-clips"),
                              !arguments.has("no-joints")};
  options.level_of_detail = arguments.integer("lod", 0, 1000).value_or(0);
  for (const std::string& folder : arguments.texts("textures")) {
    std::error_code ignored;
    require(std::filesystem::is_directory(folder, ignored),
            fmt::format("--textures: {} is not a folder", folder));
    options.texture_folders.emplace_back(folder);
  }
  options.look.transparent = arguments.has("transparent");
  options.samples = static_cast<int>(arguments.integer("samples", 1, 64).value_or(options.samples));
  std::ranges::transform(arguments.texts("set"), std::back_inserter(options.settings),
                         parse_setting);
  std::ranges::transform(arguments.texts("map"), std::back_inserter(options.maps), parse_map);
  std::ranges::transform(arguments.texts("shader"), std::back_inserter(options.shaders),
                         parse_shader);
  options.subdivision = parse_subdivision(arguments);
  parse_output(arguments, options);
  return options;
}

} // namespace gloam::view
