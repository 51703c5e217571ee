#include "surface_shader.hpp"

#include <gloam/error.hpp>

namespace gloam::render {
namespace {

/// The component count of a user's uniform; 0 for a built-in one or an unsupported type.
std::size_t own_number_count(const Glsl::Declaration& uniform) {
  for (const char* prefix : {"gloam_", "look_", "material_"})
    if (uniform.name.starts_with(prefix))
      return 0;
  if (uniform.type == "float" || uniform.type == "int" || uniform.type == "bool")
    return 1;
  return uniform.type.starts_with("vec") ? uniform.type.back() - '0' : 0;
}

} // namespace

void SurfaceShader::Variant::use(const Uniforms& overrides) const {
  program.use();
  for (const auto& [name, numbers] : initial) {
    const auto chosen = overrides.find(name);
    program.set_numbers(name, chosen == overrides.end() ? numbers : chosen->second);
  }
}

SurfaceShader::SurfaceShader(Glsl fragment)
    : fragment_(std::move(fragment)), blends_(fragment_.has_pragma("gloam blend")) {
  constexpr std::string_view suffix = "_map";
  for (const Glsl::Declaration& uniform : fragment_.declarations("uniform")) {
    if (uniform.type == "sampler2D" && uniform.name.ends_with(suffix))
      maps_.push_back(uniform.name.substr(0, uniform.name.size() - suffix.size()));
    else if (uniform.type.starts_with("sampler") && !uniform.name.starts_with("gloam_"))
      throw Error(ErrorKind::malformed,
                  uniform.location + ": nothing is bound to '" + uniform.name +
                      "'; declare a material's map as 'uniform sampler2D NAME_map'");
    else if (const std::size_t count = own_number_count(uniform); count > 0)
      own_uniforms_[uniform.name].resize(count);
  }
}

const SurfaceShader::Variant& SurfaceShader::variant(MeshSetup setup,
                                                     const std::vector<std::string>& defines) {
  if (const auto found = variants_.find({setup, defines}); found != variants_.end())
    return found->second;
  Glsl fragment = fragment_;
  for (const std::string& name : defines)
    fragment.define(name);
  if (setup.directional)
    fragment.define("DIRECTIONAL");
  Variant made{{generate_vertex_shader(setup, fragment), fragment}, own_uniforms_};
  for (auto& [name, numbers] : made.initial)
    if (auto linked = made.program.numbers(name); !linked.empty())
      numbers = std::move(linked);
  return variants_.emplace(std::pair(setup, defines), std::move(made)).first->second;
}

} // namespace gloam::render
