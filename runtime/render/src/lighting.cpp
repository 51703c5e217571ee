#include "lighting.hpp"

#include <internal/light.hpp>

#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>

namespace gloam::render {
namespace {

constexpr int shadow_map_size = 2048;

/// In 32-bit floats: a sun often overflows half floats.
gl::Texture upload_cube(std::span<const CubeMap> levels) {
  gl::Texture cube(GL_TEXTURE_CUBE_MAP);
  for (int level = 0; level < std::ssize(levels); ++level) {
    const int size = levels[level].size;
    for (int face = 0; face < 6; ++face)
      glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, level, GL_RGB32F, size, size, 0, GL_RGB,
                   GL_FLOAT, &levels[level].texels[std::size_t{1} * face * size * size]);
  }
  cube.set(GL_TEXTURE_MAX_LEVEL, static_cast<GLint>(levels.size()) - 1);
  cube.set(GL_TEXTURE_MIN_FILTER, levels.size() > 1 ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR);
  return cube;
}

gl::Texture upload_panorama(const Panorama& panorama) {
  gl::Texture texture({panorama.width, panorama.height}, GL_RGBA32F, GL_RGB, GL_FLOAT,
                      panorama.pixels.data());
  texture.set(GL_TEXTURE_WRAP_S, GL_REPEAT);
  texture.make_mipmaps();
  return texture;
}

gl::RenderTarget make_shadow_map() {
  gl::RenderTarget map(glm::ivec2(shadow_map_size), {}, true);
  map.depth().set(GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
  return map;
}

glm::mat3 rotation_about_y(float degrees) {
  return glm::rotate(glm::mat4(1.0F), glm::radians(degrees), glm::vec3(0.0F, 1.0F, 0.0F));
}

} // namespace

Lighting::Lighting(const Environment::Maps& maps)
    : background_(upload_panorama(maps.background)), diffuse_(upload_cube({&maps.diffuse, 1})),
      specular_(upload_cube(maps.specular)), highlight_(upload_cube({&maps.highlight, 1})),
      roughest_level_(static_cast<float>(maps.specular.size() - 1)),
      panorama_main_light_(maps.main_light), harmonics_(maps.harmonics),
      luminance_(maps.luminance) {}

SceneLight Lighting::scene_light(const Look& look) const {
  SceneLight lights{turned(luminance_, rotation_about_y(look.light_turn)),
                    harmonics_of(main_light(look), glm::pi<float>() * look.key)};
  for (float& term : lights.sky)
    term *= look.light;
  return lights;
}

glm::vec3 Lighting::main_light(const Look& look) const {
  return look.main_light == glm::vec3(0.0F)
             ? rotation_about_y(look.light_turn) * panorama_main_light_
             : glm::vec3(glm::normalize(glm::dvec3(look.main_light)));
}

Viewpoint Lighting::begin_shadow(const Box& model, const Look& look) {
  if (!shadow_)
    shadow_ = make_shadow_map();
  shadow_->clear();
  // The margin covers morph targets, which the box ignores, and keeps the map's border clear.
  const double radius = 1.1 * radius_of(model);
  const Viewpoint viewpoint{
      .origin = model.centre(),
      .view = view_matrix({model.centre() + radius * glm::dvec3(main_light(look)), model.centre()}),
      .projection = glm::ortho(-radius, radius, -radius, radius, 0.0, 2.0 * radius),
      .for_shadow = true};
  const glm::dmat4 to_texture =
      glm::scale(glm::translate(glm::dmat4(1.0), glm::dvec3(0.5)), glm::dvec3(0.5));
  scene_to_shadow_ =
      to_texture * viewpoint.projection * glm::translate(viewpoint.view, viewpoint.origin);
  shadow_texel_ = static_cast<float>(2.0 * radius / shadow_map_size);
  return viewpoint;
}

void Lighting::bind(const ShaderProgram& program, const Look& look) const {
  program.set("gloam_panorama", background_);
  program.set("gloam_diffuse_cube", diffuse_);
  program.set("gloam_specular_cube", specular_);
  program.set("gloam_highlight_cube", highlight_);
  program.set("gloam_roughest_level", roughest_level_);
  program.set("gloam_to_panorama", rotation_about_y(-look.light_turn));
  const glm::mat4 rotation(rotation_about_y(look.light_turn));
  for (int color = 0;
       const char* name : {"gloam_red_bands", "gloam_green_bands", "gloam_blue_bands"})
    program.set(name, rotation * harmonics_[color++] * glm::transpose(rotation));
  program.set("gloam_main_light", main_light(look));
  program.set("gloam_scene_to_shadow", scene_to_shadow_);
  program.set("gloam_shadow_texel", shadow_texel_);
  if (shadow_)
    program.set("gloam_shadow", shadow_->depth());
}

} // namespace gloam::render
