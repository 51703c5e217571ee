#include "layout.hpp"

#include <internal/gltf_names.hpp>
#include <program/run.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace gloam::cli {
namespace {

/// The first of `names`, if the flag is not given.
template <class Enum, class Names>
Enum chosen_name(const program::Arguments& arguments, std::string_view flag, const Names& names) {
  return static_cast<Enum>(arguments.choice(flag, {names.begin(), names.end()}).value_or(0));
}

/// Less than this is hard to see, and nearly every face has it somewhere.
constexpr float visible_overshoot = 0.1F;

struct Overshoot {
  float amount = 0.0F; ///< Above 1 or below 0.
  float value = 0.0F;
  std::array<std::size_t, 2> targets{};
};

/// Finds the two targets that take a vertex furthest, upward for `sign` 1 and downward for -1.
void find_overshoot(const SurfaceOcclusion& surface, float sign, Overshoot& worst) {
  std::vector<std::pair<float, std::size_t>> largest(surface.rest.size()); // Of the targets so far.
  for (const OcclusionDeltas& target : surface.targets) {
    for (std::size_t entry = 0; entry < target.vertices.size(); ++entry) {
      auto& other = largest[target.vertices[entry]];
      const float delta = sign * target.deltas[entry].w;
      const float value = surface.rest[target.vertices[entry]].w + sign * (delta + other.first);
      if (const float amount = sign > 0.0F ? value - 1.0F : -value;
          other.first > 0.0F && amount > worst.amount)
        worst = {amount, value, {other.second, target.target}};
      other = std::max(other, std::pair(delta, target.target));
    }
  }
}

} // namespace

std::vector<program::Flag> with_layout_flags(std::vector<program::Flag> flags) {
  const std::vector<program::Flag> own{
      {"layout", "NAME",
       "How to store it: normal-w (default), for gloam-view and the web package; index, with a "
       ".gloam file, for Godot, Unity and Unreal; "
       "color, as vertex colours that three.js morphs; or static, one pose as vertex colours"},
      {"color-set", "N", "The COLOR_N that the color and static layouts write (default: 0)"},
      {"color-channel", "NAME", "rgb multiplies the colours (default); r, g, b or a replaces one"},
  };
  flags.insert(flags.end(), own.begin(), own.end());
  return flags;
}

StoreOptions store_options(const program::Arguments& arguments, const BakeSettings& settings) {
  StoreOptions options{
      .layout = chosen_name<Layout>(arguments, "layout", gltf::layout_names),
      .color_set = static_cast<std::size_t>(
          arguments.integer("color-set", 0, gltf::most_color_sets - 1).value_or(0)),
      .channel = chosen_name<ColorChannel>(arguments, "color-channel", gltf::channel_names)};
  for (const char* flag : {"color-set", "color-channel"})
    if (arguments.has(flag) && !gltf::is_in_colors(options.layout))
      throw Error(ErrorKind::argument,
                  fmt::format("--{} needs --layout color or --layout static", flag));
  if (gltf::is_in_colors(options.layout) && (settings.bent_normals || settings.harmonics))
    throw Error(ErrorKind::argument, "--bent-normals and --sh need --layout normal-w");
  if (gltf::is_in_colors(options.layout) && settings.texture_size > 0)
    throw Error(ErrorKind::argument, "--texture and vertex colours would darken the model twice; "
                                     "leave out --layout, and any viewer shows the texture");
  if (options.layout == Layout::static_color && settings.pose)
    options.pose = *settings.pose;
  return options;
}

std::string layout_name(Layout layout) {
  return std::string(gltf::name_in(gltf::layout_names, layout));
}

std::string layout_text(const StoreOptions& options) {
  const std::string attribute =
      !gltf::is_in_colors(options.layout)
          ? "_OCCLUSION"
          : fmt::format("COLOR_{}.{}", options.color_set,
                        gltf::name_in(gltf::channel_names, options.channel));
  return fmt::format("the {} layout ({})", layout_name(options.layout), attribute);
}

void warn_of_unclamped_colors(const Character& character, const Occlusion& occlusion) {
  Overshoot worst;
  for (const SurfaceOcclusion& surface : occlusion.surfaces)
    for (const float sign : {1.0F, -1.0F})
      find_overshoot(surface, sign, worst);
  if (worst.amount > visible_overshoot)
    program::warn(fmt::format(
        "'{}' and '{}' together sum to an occlusion of {:.2f}, and three.js and Babylon.js do not "
        "clamp colours to 0..1; clamp the vertex colour in the shader, as docs/engines.md shows, "
        "or "
        "use the default layout with gloam's runtime",
        character.targets[worst.targets[0]], character.targets[worst.targets[1]], worst.value));
}

} // namespace gloam::cli
