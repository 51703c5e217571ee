#include "scene.hpp"

#include <internal/occlusion_maps.hpp>

#include <fmt/core.h>
#include <glm/ext/matrix_transform.hpp>

#include <algorithm>
#include <cctype>

namespace gloam::render {
namespace {

/// The map whose UVs define the tangent frame.
Texture bump_map_of(const Material& material) {
  for (const char* name : {"normal", "offset", "height"})
    if (const Texture* map = find_map(material, name))
      return *map;
  return {};
}

void require_matching(const Character& character, const std::vector<Surface>& surfaces,
                      const Occlusion& occlusion) {
  const auto fits = [&](const Surface& surface, const SurfaceOcclusion& values) {
    return values.rest.size() == primitive_of(character, surface).positions.size();
  };
  if (!std::ranges::equal(surfaces, occlusion.surfaces, fits) || !maps_fit(character, occlusion))
    throw Error(ErrorKind::argument, "the occlusion is not a bake of this character; bake again");
}

void upload_floor(Geometry& floor) {
  std::vector<WorldVertex> corners;
  for (const glm::vec2 corner : {glm::vec2(-1, -1), {-1, 1}, {1, 1}, {1, -1}})
    corners.push_back({.position = {corner.x, 0, corner.y}, .normal = {0, 1, 0, 1}, .uv = corner});
  floor.upload({corners, std::array{glm::uvec3(0, 1, 2), glm::uvec3(0, 2, 3)}});
}

std::vector<std::string> defines_for(const Look& look) {
  switch (look.view) {
  case View::shaded:
    return look.key > 0.0F ? std::vector<std::string>{"KEY_LIGHT"} : std::vector<std::string>{};
  case View::normals:
    return {"SHOW_NORMALS"};
  case View::bent_normals:
    return {"SHOW_BENT_NORMALS"};
  case View::change:
    return {"SHOW_CHANGE"};
  case View::wireframe:
    return {"SHOW_UNDER_WIRES"};
  default:
    return {};
  }
}

/// The weights of the rest value, the targets' deltas and the corrections.
glm::vec3 occlusion_weights(OcclusionMode mode) {
  return {mode >= OcclusionMode::rest, mode >= OcclusionMode::linear,
          mode >= OcclusionMode::blended};
}

void set_pass(const ShaderProgram& program, const Scene::Pass& pass) {
  const Viewpoint& viewpoint = pass.viewpoint;
  const glm::dmat4 scene_to_view = glm::translate(viewpoint.view, viewpoint.origin);
  program.set("gloam_origin", glm::vec3(viewpoint.origin));
  program.set("gloam_eye", glm::vec3(glm::inverse(scene_to_view)[3]));
  program.set("gloam_scene_to_view", glm::mat4(scene_to_view));
  program.set("gloam_scene_to_clip", glm::mat4(viewpoint.projection * scene_to_view));
  program.set("gloam_projection", glm::mat4(viewpoint.projection));
  program.set("gloam_occlusion_weights", occlusion_weights(pass.occlusion));
  program.set(pass.look);
  if (pass.lighting != nullptr)
    pass.lighting->bind(program, pass.look);
}

} // namespace

Scene::Scene(const Character& character, const Occlusion* occlusion, const RendererOptions& options)
    : character_(&character), occlusion_(occlusion), textures_(character, options.on_warning) {
  const auto surfaces = surfaces_of(character);
  if (occlusion != nullptr)
    require_matching(character, surfaces, *occlusion);
  const auto skin = std::make_shared<SurfaceShader>(Glsl::embedded("gloam/skin.frag"));
  const auto standard = std::make_shared<SurfaceShader>(Glsl::embedded("gloam/standard.frag"));
  const Pose rest = rest_pose(character);
  for (std::size_t index = 0; index < surfaces.size(); ++index) {
    const auto slot = primitive_of(character, surfaces[index]).material;
    const Material& material = slot ? character.materials[*slot] : default_material_;
    const SurfaceOcclusion* values = occlusion != nullptr ? &occlusion->surfaces[index] : nullptr;
    items_.push_back({{character, surfaces[index], values, bump_map_of(material)},
                      &material,
                      is_skin(material) ? skin : standard});
    items_.back().surface.set_transforms(rest);
    if (const std::vector<std::size_t> sets = further_uv_sets(material); !sets.empty())
      items_.back().surface.set_further_uvs(sets);
  }
  if (occlusion != nullptr)
    add_occlusion_maps(*occlusion);
  is_drawn_ = drawn_surfaces(character, options.level_of_detail);
  opens_hidden_ = rest.hidden;
  for (std::size_t index = 0; index < items_.size(); ++index)
    if (is_drawn_[index])
      drawn_.push_back(&items_[index]);
  const Box model = bounds();
  for (DrawItem& item : items_)
    item.surface.set_rest_transform(model);
  upload_floor(floor_);
  const glm::dvec3 feet(model.centre().x, model.empty() ? 0.0 : model.low.y, model.centre().z);
  floor_matrix_ =
      glm::scale(glm::translate(glm::dmat4(1.0), feet), glm::dvec3(4.0 * radius_of(model)));
}

void Scene::add_occlusion_maps(const Occlusion& occlusion) {
  std::vector<std::size_t> firsts{0};
  for (const SurfaceOcclusion& surface : occlusion.surfaces)
    firsts.push_back(firsts.back() + surface.rest.size());
  for (const OcclusionMap& map : occlusion.maps) {
    if (!map.uv_set) // A ramp has no detail.
      continue;
    for (const std::size_t index : map.surfaces) {
      items_[index].occlusion_map = textures_.load(map);
      items_[index].surface.set_map_places(
          *map.uv_set, std::span(occlusion.map_references).subspan(firsts[index]));
    }
  }
}

void Scene::set_pose(const Pose& pose) {
  if (pose.world.size() != character_->nodes.size() ||
      pose.weights.size() != character_->targets.size())
    throw Error(ErrorKind::argument, "the pose is not one of this character; use make_pose");
  drawn_.clear();
  for (std::size_t index = 0; index < items_.size(); ++index) {
    const bool is_toggled =
        index < pose.hidden.size() && pose.hidden[index] != opens_hidden_[index];
    if (is_toggled ? !pose.hidden[index] : is_drawn_[index])
      drawn_.push_back(&items_[index]);
  }
  for (DrawItem* item : drawn_) {
    item->surface.set_transforms(pose);
    item->surface.morph(pose, morph_program_);
  }
  pose_ = pose;
  corrected_.reset();
}

void Scene::update_corrections(CorrectionChoice choice) {
  if (occlusion_ == nullptr || corrected_ == choice)
    return;
  const auto terms = occlusion_corrections(*occlusion_, pose_, choice);
  for (std::size_t index = 0; index < items_.size(); ++index)
    items_[index].surface.set_corrections(terms[index]);
  corrected_ = choice;
  lit_.reset();
}

void Scene::update_light(const Pass& pass) {
  if (occlusion_ == nullptr || occlusion_->light.empty() || pass.lighting == nullptr)
    return;
  const SceneLight lights = pass.lighting->scene_light(pass.look);
  if (lit_ == lights)
    return;
  const auto values = blend_light(*character_, *occlusion_, pose_, lights, pass.look.corrections);
  for (std::size_t index = 0; index < items_.size(); ++index)
    items_[index].surface.set_light(values[index]);
  lit_ = lights;
}

Uniforms Scene::set_shader(const std::filesystem::path& path, std::optional<std::size_t> material) {
  if (material >= character_->materials.size())
    throw Error(ErrorKind::argument, fmt::format("there is no material {}", *material));
  const auto shader = std::make_shared<SurfaceShader>(Glsl::read(path));
  Uniforms uniforms = shader->variant({}, {}).initial;
  std::vector<DrawItem*> chosen;
  for (DrawItem& item : items_) {
    if (material && item.material != &character_->materials[*material])
      continue;
    uniforms = variant(item, *shader, {}).initial;
    chosen.push_back(&item);
  }
  for (DrawItem* item : chosen)
    item->shader = shader;
  return uniforms;
}

std::set<std::string> Scene::map_names() const {
  std::set<std::string> names;
  for (const DrawItem& item : items_)
    names.insert(item.shader->maps().begin(), item.shader->maps().end());
  return names;
}

GpuSurface& Scene::surface(std::size_t index) {
  if (index >= items_.size())
    throw Error(ErrorKind::argument, fmt::format("there is no surface {}", index));
  return items_[index].surface;
}

Box Scene::bounds() const {
  Box all;
  for (const DrawItem* item : drawn_)
    all.add(item->surface.bounds());
  return all;
}

bool Scene::blends(const DrawItem& item, const Look& look) {
  return item.material->alpha_mode == AlphaMode::blend ||
         (look.view == View::shaded &&
          (item.material->transmission > 0.0F || item.shader->blends()));
}

const SurfaceShader::Variant& Scene::variant(const DrawItem& item, SurfaceShader& shader,
                                             std::vector<std::string> defines) {
  const Material& material = *item.material;
  if (material.alpha_mode != AlphaMode::opaque)
    defines.emplace_back(material.alpha_mode == AlphaMode::mask ? "ALPHA_MASK" : "ALPHA_BLEND");
  if (material.unlit)
    defines.emplace_back("UNLIT");
  if (!further_uv_sets(material).empty())
    defines.emplace_back("FURTHER_UVS");
  if (item.occlusion_map != nullptr && !item.surface.is_replaced())
    defines.emplace_back("OCCLUSION_MAP");
  if (item.surface.flat_shaded())
    defines.emplace_back("FLAT_SHADED");
  for (std::string name : shader.maps()) {
    if (!textures_.has(material, name))
      continue;
    std::ranges::transform(name, name.begin(),
                           [](unsigned char letter) { return std::toupper(letter); });
    defines.push_back("HAS_" + name + "_MAP");
  }
  return shader.variant(item.surface.setup(), defines);
}

void Scene::draw_item(DrawItem& item, SurfaceShader& shader, std::vector<std::string> defines,
                      const Pass& pass) {
  const SurfaceShader::Variant& chosen = variant(item, shader, std::move(defines));
  chosen.use(pass.look.uniforms);
  set_pass(chosen.program, pass);
  set_factors(chosen.program, *item.material);
  for (const std::string& name : shader.maps())
    textures_.bind(chosen.program, *item.material, name);
  if (item.occlusion_map != nullptr) {
    chosen.program.set("gloam_occlusion_texture", *item.occlusion_map);
    chosen.program.set("gloam_map_strength", occlusion_weights(pass.occlusion).x);
  }
  item.surface.draw(chosen.program, pass.viewpoint);
}

void Scene::draw_shadow(const Pass& pass) {
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_LESS);
  glEnable(GL_DEPTH_CLAMP);
  for (DrawItem* item : drawn_)
    if (item->material->transmission < 0.5F && !item->shader->blends())
      draw_item(*item, shadow_shader_, {}, pass);
  glDisable(GL_DEPTH_CLAMP);
}

void Scene::draw_color(DrawItem& item, const Pass& pass) {
  SurfaceShader& shader = pass.look.view == View::shaded ? *item.shader : data_shader_;
  gl::enable(GL_CULL_FACE, !item.material->double_sided);
  glCullFace(GL_BACK);
  draw_item(item, shader, defines_for(pass.look), pass);
  if (pass.look.view == View::wireframe) {
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    draw_item(item, shader, {"SHOW_WIRES"}, pass);
    glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
  }
  glDisable(GL_CULL_FACE);
}

/// No order of triangles is right where cards of hair cross. So the nearly solid texels first hide
/// what is behind them. The offset keeps them from hiding themselves in the colour pass.
void Scene::draw_solid_depth(DrawItem& item, const Pass& pass) {
  if (pass.look.view == View::shaded &&
      (item.material->transmission > 0.0F || item.shader->blends()))
    return;
  gl::enable(GL_CULL_FACE, !item.material->double_sided);
  glCullFace(GL_BACK);
  glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
  glEnable(GL_POLYGON_OFFSET_FILL);
  const bool has_wires = pass.look.view == View::wireframe;
  glPolygonOffset(has_wires ? 1.25F : 0.25F, 8.0F);
  draw_item(item, shadow_shader_, {"NEARLY_SOLID"}, pass);
  glPolygonOffset(1.0F, 1.0F);
  gl::enable(GL_POLYGON_OFFSET_FILL, has_wires);
  glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
}

void Scene::draw_background(const Pass& pass) {
  background_program_.use();
  set_pass(background_program_, pass);
  background_program_.set("plain", pass.look.view == View::shaded ? 0.0F : 1.0F);
  gl::draw_without_attributes();
}

void Scene::draw_floor(const Pass& pass) {
  const ShaderProgram& program = floor_shader_.variant({}, defines_for(pass.look)).program;
  program.use();
  set_pass(program, pass);
  set_rigid(program, pass.viewpoint, floor_matrix_);
  glEnable(GL_CULL_FACE);
  glCullFace(GL_BACK);
  floor_.draw(false);
}

void Scene::draw(const Pass& pass) {
  update_corrections(pass.look.corrections);
  update_light(pass);
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_LEQUAL);
  glDepthMask(GL_TRUE);
  gl::enable(GL_POLYGON_OFFSET_FILL, pass.look.view == View::wireframe);
  glPolygonOffset(1.0F, 1.0F);
  std::vector<DrawItem*> masked;            // Their antialiased edges are blended.
  std::multimap<double, DrawItem*> blended; // By view-space z, which rises toward the eye.
  for (DrawItem* item : drawn_) {
    if (blends(*item, pass.look))
      blended.emplace((pass.viewpoint.view * glm::dvec4(item->surface.bounds().centre(), 1.0)).z,
                      item);
    else if (item->material->alpha_mode == AlphaMode::mask)
      masked.push_back(item);
    else
      draw_color(*item, pass);
  }
  if (!pass.look.transparent)
    draw_background(pass);

  glEnable(GL_BLEND);
  glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
  if (pass.look.view == View::shaded && pass.look.floor > 0.0F)
    draw_floor(pass);
  for (DrawItem* item : masked)
    draw_color(*item, pass);
  for (const auto& [depth, item] : blended)
    draw_solid_depth(*item, pass);
  glDepthMask(GL_FALSE);
  for (const auto& [depth, item] : blended) {
    item->surface.sort_triangles(pose_, pass.viewpoint);
    draw_color(*item, pass);
  }
  for (const GLenum capability : {GL_BLEND, GL_DEPTH_TEST, GL_CULL_FACE, GL_POLYGON_OFFSET_FILL})
    glDisable(capability);
}

} // namespace gloam::render
