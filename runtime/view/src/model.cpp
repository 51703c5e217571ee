#include "model.hpp"

#include "material_overrides.hpp"

#include <internal/glob.hpp>
#include <internal/removable.hpp>
#include <internal/rig.hpp>
#include <internal/surface_visibility.hpp>
#include <program/motion_flag.hpp>
#include <program/run.hpp>

#ifdef GLOAM_HAS_IMPORT
#include <gloam/import.hpp>
#endif

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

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

std::vector<Surface> surfaces_to_draw(const Character& character, const Options& options) {
  std::size_t coarsest = 0;
  for (const SurfaceVisibility& visibility : surface_visibility(character))
    coarsest = std::max(coarsest, visibility.first_level);
  if (options.level_of_detail > coarsest)
    throw Error(ErrorKind::argument,
                fmt::format("--lod {}: the coarsest level of detail in {} is {}",
                            options.level_of_detail, options.file.string(), coarsest));
  const std::vector<Surface> all = surfaces_of(character);
  const std::vector<bool> is_drawn = drawn_surfaces(character, options.level_of_detail);
  std::vector<Surface> drawn;
  for (std::size_t index = 0; index < all.size(); ++index)
    if (is_drawn[index])
      drawn.push_back(all[index]);
  if (drawn.empty())
    throw Error(ErrorKind::unsupported,
                fmt::format("{}: its scene has no triangles to draw{}", options.file.string(),
                            all.empty() ? "" : "; all its meshes are hidden"));
  return drawn;
}

std::vector<std::string> posable_names(const Character& character,
                                       const std::optional<Occlusion>& occlusion) {
  std::vector<std::string> names;
  std::set<std::string_view> seen{""}; // A request cannot name a node that has no name.
  const auto add = [&](std::size_t node) {
    if (seen.insert(character.nodes[node].name).second)
      names.push_back(character.nodes[node].name);
  };
  for (const Skin& skin : character.skins)
    std::ranges::for_each(skin.joints, add);
  const Rig rig = rig_of(character);
  for (std::size_t node = 0; node < rig.is_joint.size(); ++node)
    if (rig.is_joint[node])
      add(node);
  for (const Clip& clip : character.clips)
    for (const Channel& channel : clip.channels)
      if (channel.property != Property::weights)
        add(channel.node);
  if (occlusion)
    for (const JointInput& joint : occlusion->corrections.joints)
      add(joint.node);
  return names;
}

Character read_motion(const std::string& file) {
#ifdef GLOAM_HAS_IMPORT
  return import_file(file, {.on_warning = program::warn}).character();
#else
  return read_gltf(file, {.on_warning = program::warn}).character();
#endif
}

} // namespace

Model::Model(const Options& options)
    : Model(options, read_gltf(options.file, {options.allow_outside_files, program::warn,
                                              options.texture_folders})) {}

Model::Model(const Options& options, const Document& document)
    : character_(with_material_overrides(document.character(), options)),
      motion_clips_(program::add_motions(options.motions, read_motion, character_)),
      occlusion_(document.occlusion()), surfaces_(surfaces_to_draw(character_, options)),
      joint_names_(posable_names(character_, occlusion_)),
      renderer_(character_, occlusion_ ? &*occlusion_ : nullptr,
                {options.samples, program::warn, options.level_of_detail}) {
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
  if (occlusion_ && !options.pose.hidden.empty())
    if (const auto warning = fixed_shadow_warning(character_, *occlusion_,
                                                  select_surfaces(options.pose.hidden, character_)))
      program::warn(*warning);
  if (!baked())
    program::warn(fmt::format("{} has no occlusion and is drawn without; 'gloam bake' adds it",
                              options.file.string()));
}

PoseRequest Model::with_motion(PoseRequest pose) const {
  if (!pose.clip && !motion_clips_.empty())
    pose.clip = motion_clips_.front();
  return pose;
}

double Model::facing() const {
  return glm::degrees(std::atan2(double{character_.forward.x}, double{character_.forward.z}));
}

std::span<const RemovablePart> Model::parts() const {
  return occlusion_ ? std::span(occlusion_->corrections.parts) : std::span<const RemovablePart>();
}

Pose Model::pose_of(const FrameInputs& inputs) const {
  Pose pose = make_pose(character_, inputs.pose);
  for (const auto& [part, is_shown] : inputs.shown_parts)
    if (part < parts().size())
      for (const std::size_t surface : parts()[part].surfaces)
        pose.hidden[surface] = !is_shown;
  return pose;
}

void Model::draw(const FrameInputs& inputs) {
  if (inputs.pose != pose_ || inputs.shown_parts != shown_parts_) {
    renderer_.set_pose(pose_of(inputs));
    pose_ = inputs.pose;
    shown_parts_ = inputs.shown_parts;
  }
  Look look = inputs.look;
  look.light_turn += static_cast<float>(facing());
  look.dapple_turn += static_cast<float>(facing());
  if (subdivision_)
    subdivision_->draw(renderer_, inputs.pose, pose_of(inputs).hidden, inputs.camera, look);
  else
    renderer_.draw(inputs.camera, look);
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
