#include "model.hpp"

#include "material_overrides.hpp"

#include <program/run.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace gloam::view {
namespace {

void require_count(const Setting& setting, std::size_t count) {
  if (setting.numbers.size() != count)
    throw Error(ErrorKind::argument,
                fmt::format("--set {} needs {} number{}, not {}", setting.name, count,
                            count == 1 ? "" : "s", setting.numbers.size()));
}

void set_parameter(const LookParameter& parameter, const Setting& setting, Look& look) {
  require_count(setting, parameter.in(look).size());
  const bool is_direction = setting.numbers.size() == 3;
  const float number = setting.numbers.front();
  if (!is_direction && (number < parameter.least || number > parameter.most))
    throw Error(ErrorKind::argument,
                fmt::format("--set {} must be from {} to {}, not {}", setting.name, parameter.least,
                            parameter.most, number));
  std::ranges::copy(setting.numbers, parameter.in(look).begin());
}

[[noreturn]] void throw_unknown_setting(const Model& model, const Setting& setting) {
  std::vector<std::string_view> names;
  for (const auto& [name, numbers] : model.uniforms())
    names.push_back(name);
  for (const LookParameter& parameter : look_parameters())
    names.push_back(parameter.name);
  throw Error(ErrorKind::argument, fmt::format("--set: there is no parameter '{}'; there are {}",
                                               setting.name, fmt::join(names, ", ")));
}

} // namespace

Model::Model(const Options& options)
    : Model(options, read_gltf(options.file, {options.allow_outside_files, program::warn})) {}

Model::Model(const Options& options, const Document& document)
    : character_(with_material_overrides(document.character(), options)),
      occlusion_(document.occlusion()),
      renderer_(character_, occlusion_ ? &*occlusion_ : nullptr, {options.samples, program::warn}) {
  if (surfaces_of(character_).empty())
    throw Error(ErrorKind::unsupported,
                fmt::format("{}: its scene has no triangles to draw", options.file.string()));
  for (const ShaderOption& shader : options.shaders) {
    if (shader.materials == "*")
      uniforms_.merge(renderer_.set_shader(shader.file));
    else
      for (const std::size_t material : find_materials(character_, shader.materials))
        uniforms_.merge(renderer_.set_shader(shader.file, material));
  }
  for (const MapOption& map : options.maps)
    if (const auto known = renderer_.map_names(); !known.contains(map.name))
      program::warn(fmt::format(
          "--map: no shader in use reads a map called '{}', only {}; skin maps may need --skin",
          map.name, fmt::join(known, ", ")));
  if (options.subdivision)
    subdivision_.emplace(character_, occlusion_ ? &*occlusion_ : nullptr, *options.subdivision);
  if (options.panorama)
    renderer_.set_environment(make_environment(read_panorama(*options.panorama)));
  if (!baked())
    program::warn(fmt::format("{} has no occlusion and is drawn without; 'gloam bake' adds it",
                              options.file.string()));
}

void Model::draw(const FrameInputs& inputs) {
  if (inputs.pose != pose_) {
    renderer_.set_pose(make_pose(character_, inputs.pose));
    pose_ = inputs.pose;
  }
  if (subdivision_)
    subdivision_->draw(renderer_, inputs.pose, inputs.camera, inputs.look);
  else
    renderer_.draw(inputs.camera, inputs.look);
}

Look look_for(const Model& model, const Options& options) {
  Look look = options.look;
  for (const Setting& setting : options.settings) {
    const auto parameters = look_parameters();
    const auto parameter = std::ranges::find(parameters, setting.name, &LookParameter::name);
    if (const auto uniform = model.uniforms().find(setting.name);
        uniform != model.uniforms().end()) {
      require_count(setting, uniform->second.size());
      look.uniforms[setting.name] = setting.numbers;
    } else if (parameter != parameters.end()) {
      set_parameter(*parameter, setting, look);
    } else {
      throw_unknown_setting(model, setting);
    }
  }
  return look;
}

} // namespace gloam::view
