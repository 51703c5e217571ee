#include "collada/repairs.hpp"

#include "tokens.hpp"

#include <algorithm>

namespace gloam::importing {
namespace {

/// Where the optional matrix is missing, assimp uses one that it never sets.
void state_bind_shapes(const ColladaFile& file) {
  for (pugi::xml_node skin : file.all("skin"))
    if (skin.child("bind_shape_matrix").empty())
      skin.prepend_child("bind_shape_matrix").text() = "1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1";
}

void leave_out_lines(const ColladaFile& file, Context& context) {
  for (const char* name : {"lines", "linestrips"})
    for (pugi::xml_node lines : file.all(name)) {
      lines.set_name("extra");
      context.warn("points, lines and free-form surfaces are left out");
    }
}

/// By the standard a <transparency> of 1 is solid. Many exporters meant the opposite, which shows
/// in materials that nobody could see.
void repair_transparency(const ColladaFile& file, Context& context) {
  std::vector<std::pair<pugi::xml_node, double>> amounts;
  for (const pugi::xml_node transparency : file.all("transparency")) {
    const std::string_view mode =
        transparency.parent().child("transparent").attribute("opaque").value();
    if (const auto amount = to_number(transparency.child_value("float"));
        amount && !mode.ends_with("ZERO"))
      amounts.emplace_back(transparency.child("float"), *amount);
  }
  if (std::ranges::none_of(amounts, [](const auto& entry) { return entry.second == 0.0; }))
    return;
  context.warn("a <transparency> of 0 is taken to be solid, as old exporters meant it");
  for (const auto& [element, amount] : amounts)
    element.text() = fmt::format("{:f}", 1.0 - amount).c_str();
}

void warn_of_collada_losses(const ColladaFile& file, Context& context) {
  for (const pugi::xml_node channel : file.all("channel")) {
    const std::string_view target = channel.attribute("target").value();
    const pugi::xml_node parent = file.find(target.substr(0, target.find_first_of("(/"))).parent();
    if (std::string_view(parent.name()) == "morph")
      context.warn("the animation of morph weights is left out; FBX and glTF can bring it");
  }
  for (const pugi::xml_node sampler : file.all("sampler")) {
    const std::string_view kinds =
        file.input_of(sampler, "INTERPOLATION").child_value("Name_array");
    if (std::ranges::any_of(split_tokens(kinds), [](auto kind) { return kind != "LINEAR"; }))
      context.warn(
          "curved and stepped keys are joined by lines; export with the animation sampled");
  }
}

} // namespace

void repair_collada(const ColladaFile& file, Context& context) {
  state_bind_shapes(file);
  leave_out_lines(file, context);
  repair_transparency(file, context);
  warn_of_collada_losses(file, context);
}

} // namespace gloam::importing
