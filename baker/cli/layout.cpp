#include "layout.hpp"

#include <internal/gltf_names.hpp>

#include <fmt/core.h>

namespace gloam::cli {
namespace {

/// The first of `names`, if the flag is not given.
template <class Enum, class Names>
Enum chosen_name(const program::Arguments& arguments, std::string_view flag, const Names& names) {
  return static_cast<Enum>(arguments.choice(flag, {names.begin(), names.end()}).value_or(0));
}

} // namespace

std::vector<program::Flag> with_layout_flags(std::vector<program::Flag> flags) {
  const std::vector<program::Flag> own{
      {"layout", "NAME",
       "normal-w (default); color, which three.js morphs; or static, one pose for any engine"},
      {"color-set", "N", "The COLOR_N that the color and static layouts write (default: 0)"},
      {"color-channel", "NAME", "rgb multiplies the colours (default); r, g, b or a replaces one"},
  };
  flags.insert(flags.end(), own.begin(), own.end());
  return flags;
}

StoreOptions store_options(const program::Arguments& arguments, const BakeSettings& settings) {
  StoreOptions options{
      .layout = chosen_name<Layout>(arguments, "layout", gltf::layout_names),
      .color_set = arguments.integer("color-set", 0, gltf::most_color_sets - 1).value_or(0),
      .channel = chosen_name<ColorChannel>(arguments, "color-channel", gltf::channel_names)};
  for (const char* flag : {"color-set", "color-channel"})
    if (arguments.has(flag) && options.layout == Layout::normal_w)
      throw Error(ErrorKind::argument,
                  fmt::format("--{} needs --layout color or --layout static", flag));
  if (options.layout != Layout::normal_w && (settings.bent_normals || settings.harmonics))
    throw Error(ErrorKind::argument, "--bent-normals and --sh need --layout normal-w");
  if (options.layout == Layout::static_color && settings.pose)
    options.pose = *settings.pose;
  return options;
}

std::string layout_name(Layout layout) {
  return std::string(gltf::name_in(gltf::layout_names, layout));
}

std::string layout_text(const StoreOptions& options) {
  const std::string attribute =
      options.layout == Layout::normal_w
          ? "_OCCLUSION"
          : fmt::format("COLOR_{}.{}", options.color_set,
                        gltf::name_in(gltf::channel_names, options.channel));
  return fmt::format("the {} layout ({})", layout_name(options.layout), attribute);
}

} // namespace gloam::cli
