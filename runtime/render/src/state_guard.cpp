// Each save_ function records how to restore a group of state, and then resets that group.

#include "state_guard.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace gloam::gl {
namespace {

/// The samplers of shaders/vertex.glsl, and unit 0, which no program uses.
constexpr int units_beyond_fragment_stage = 8;

template <typename Vector, typename Getter>
Vector query_vector(Getter get, GLenum name) {
  Vector value(0);
  get(name, &value.x);
  return value;
}

float real(GLenum name) {
  return query_vector<glm::vec2>(glGetFloatv, name).x;
}

void enable_indexed(GLenum capability, int index, bool on) {
  if (on)
    glEnablei(capability, index);
  else
    glDisablei(capability, index);
}

} // namespace

Features Features::query() {
  const auto has = [](int version, const char* extension) {
    return epoxy_gl_version() >= version || epoxy_has_gl_extension(extension);
  };
  Features features{.clip_control = has(45, "GL_ARB_clip_control"),
                    .indexed_blend_functions = has(40, "GL_ARB_draw_buffers_blend"),
                    .polygon_offset_clamp = has(46, "GL_ARB_polygon_offset_clamp") ||
                                            epoxy_has_gl_extension("GL_EXT_polygon_offset_clamp"),
                    .viewports = has(41, "GL_ARB_viewport_array") ? integer(GL_MAX_VIEWPORTS) : 1,
                    .draw_buffers = integer(GL_MAX_DRAW_BUFFERS),
                    .texture_units =
                        std::min(integer(GL_MAX_TEXTURE_IMAGE_UNITS) + units_beyond_fragment_stage,
                                 integer(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS)),
                    .capabilities = {GL_COLOR_LOGIC_OP,
                                     GL_CULL_FACE,
                                     GL_DEPTH_CLAMP,
                                     GL_DEPTH_TEST,
                                     GL_DITHER,
                                     GL_FRAMEBUFFER_SRGB,
                                     GL_LINE_SMOOTH,
                                     GL_MULTISAMPLE,
                                     GL_POLYGON_OFFSET_FILL,
                                     GL_POLYGON_OFFSET_LINE,
                                     GL_POLYGON_OFFSET_POINT,
                                     GL_POLYGON_SMOOTH,
                                     GL_PRIMITIVE_RESTART,
                                     GL_RASTERIZER_DISCARD,
                                     GL_SAMPLE_ALPHA_TO_COVERAGE,
                                     GL_SAMPLE_ALPHA_TO_ONE,
                                     GL_SAMPLE_COVERAGE,
                                     GL_SAMPLE_MASK,
                                     GL_STENCIL_TEST,
                                     GL_TEXTURE_CUBE_MAP_SEAMLESS}};
  // GL_POLYGON_OFFSET_POINT should not affect triangles, but on llvmpipe it does.
  std::vector<GLenum>& list = features.capabilities;
  for (int plane = 0; plane < integer(GL_MAX_CLIP_DISTANCES); ++plane)
    list.push_back(GL_CLIP_DISTANCE0 + plane);
  if (has(40, "GL_ARB_sample_shading"))
    list.push_back(GL_SAMPLE_SHADING);
  if (epoxy_has_gl_extension("GL_EXT_depth_bounds_test"))
    list.push_back(GL_DEPTH_BOUNDS_TEST_EXT);
  if ((integer(GL_CONTEXT_PROFILE_MASK) & GL_CONTEXT_COMPATIBILITY_PROFILE_BIT) != 0)
    list.insert(list.end(), {GL_ALPHA_TEST, GL_LINE_STIPPLE, GL_POLYGON_STIPPLE});
  return features;
}

StateGuard::StateGuard(const Features& features) : draw_buffers_(features.draw_buffers) {
  // The host's pending errors must not be reported as ours. A driver has a flag for each kind.
  constexpr int error_kinds = 8;
  for (int kind = 0; kind < error_kinds; ++kind)
    if (glGetError() == GL_NO_ERROR)
      break;
  save_bindings();
  save_texture_units(features.texture_units);
  save_viewports(features.viewports);
  save_capabilities(features.capabilities);
  save_rasterizer(features);
  save_blending(features);
  save_pixel_store();
}

StateGuard::~StateGuard() {
  for (const auto& restore : restore_)
    restore();
}

void StateGuard::bind_host_target() const {
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, draw_framebuffer_);
  glViewport(viewport_.x, viewport_.y, viewport_.z, viewport_.w);
  glScissor(scissor_.x, scissor_.y, scissor_.z, scissor_.w);
  enable(GL_SCISSOR_TEST, scissored_);
  // A shader with one output leaves undefined values in any other draw buffers.
  for (int buffer = 1; buffer < draw_buffers_; ++buffer)
    glColorMaski(buffer, GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
}

void StateGuard::save_bindings() {
  restore_.emplace_back([draw = draw_framebuffer_, read = integer(GL_READ_FRAMEBUFFER_BINDING),
                         program = integer(GL_CURRENT_PROGRAM),
                         vertex_array = integer(GL_VERTEX_ARRAY_BINDING)] {
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, draw);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, read);
    glUseProgram(glIsProgram(program) != 0 ? program : 0); // A deleted one lasts only while in use.
    glBindVertexArray(vertex_array);
  });
  for (const auto& [target, binding] : std::initializer_list<std::pair<GLenum, GLenum>>{
           {GL_ARRAY_BUFFER, GL_ARRAY_BUFFER_BINDING},
           {GL_TEXTURE_BUFFER, GL_TEXTURE_BUFFER},
           {GL_PIXEL_PACK_BUFFER, GL_PIXEL_PACK_BUFFER_BINDING},
           {GL_PIXEL_UNPACK_BUFFER, GL_PIXEL_UNPACK_BUFFER_BINDING}}) {
    restore_.emplace_back([to = target, name = integer(binding)] { glBindBuffer(to, name); });
    glBindBuffer(target, 0);
  }
}

void StateGuard::save_texture_units(int count) {
  const GLint active = integer(GL_ACTIVE_TEXTURE);
  std::vector<std::array<GLint, 5>> units(count);
  for (int unit = 0; unit < count; ++unit) {
    glActiveTexture(GL_TEXTURE0 + unit);
    units[unit] = {integer(GL_TEXTURE_BINDING_2D), integer(GL_TEXTURE_BINDING_2D_MULTISAMPLE),
                   integer(GL_TEXTURE_BINDING_CUBE_MAP), integer(GL_TEXTURE_BINDING_BUFFER),
                   integer(GL_SAMPLER_BINDING)};
    glBindSampler(unit, 0);
  }
  restore_.emplace_back([active, saved = std::move(units)] {
    for (int unit = 0; unit < std::ssize(saved); ++unit) {
      const auto& [texture, multisample, cube, buffer, sampler] = saved[unit];
      glActiveTexture(GL_TEXTURE0 + unit);
      glBindTexture(GL_TEXTURE_2D, texture);
      glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, multisample);
      glBindTexture(GL_TEXTURE_CUBE_MAP, cube);
      glBindTexture(GL_TEXTURE_BUFFER, buffer);
      glBindSampler(unit, sampler);
    }
    glActiveTexture(active);
  });
}

void StateGuard::save_viewports(int count) {
  viewport_ = query_vector<glm::ivec4>(glGetIntegerv, GL_VIEWPORT);
  scissor_ = query_vector<glm::ivec4>(glGetIntegerv, GL_SCISSOR_BOX);
  restore_.emplace_back([this, range = query_vector<glm::dvec2>(glGetDoublev, GL_DEPTH_RANGE)] {
    glViewport(viewport_.x, viewport_.y, viewport_.z, viewport_.w);
    glScissor(scissor_.x, scissor_.y, scissor_.z, scissor_.w);
    glDepthRange(range.x, range.y);
    enable(GL_SCISSOR_TEST, scissored_);
  });
  // Those calls set every viewport of an array alike.
  for (int index = 0; count > 1 && index < count; ++index) {
    glm::vec4 viewport(0.0F);
    glm::ivec4 scissor(0);
    glm::dvec2 range(0.0);
    glGetFloati_v(GL_VIEWPORT, index, &viewport.x);
    glGetIntegeri_v(GL_SCISSOR_BOX, index, &scissor.x);
    glGetDoublei_v(GL_DEPTH_RANGE, index, &range.x);
    restore_.emplace_back([=, on = glIsEnabledi(GL_SCISSOR_TEST, index) != 0] {
      glViewportIndexedfv(index, &viewport.x);
      glScissorIndexedv(index, &scissor.x);
      glDepthRangeIndexed(index, range.x, range.y);
      enable_indexed(GL_SCISSOR_TEST, index, on);
    });
  }
  glDepthRange(0.0, 1.0);
  glDisable(GL_SCISSOR_TEST);
}

void StateGuard::save_capabilities(const std::vector<GLenum>& capabilities) {
  for (const GLenum capability : capabilities) {
    restore_.emplace_back([=, on = glIsEnabled(capability) != 0] { enable(capability, on); });
    enable(capability, capability == GL_MULTISAMPLE || capability == GL_TEXTURE_CUBE_MAP_SEAMLESS);
  }
}

void StateGuard::save_rasterizer(const Features& features) {
  const auto reset = [&](auto set, GLenum name, GLenum value) {
    restore_.emplace_back([set, saved = integer(name)] { set(saved); });
    set(value);
  };
  reset([](GLenum value) { glDepthFunc(value); }, GL_DEPTH_FUNC, GL_LESS);
  reset([](GLenum value) { glDepthMask(value); }, GL_DEPTH_WRITEMASK, GL_TRUE);
  reset([](GLenum value) { glFrontFace(value); }, GL_FRONT_FACE, GL_CCW);
  reset([](GLenum value) { glCullFace(value); }, GL_CULL_FACE_MODE, GL_BACK);
  reset([](GLenum value) { glProvokingVertex(value); }, GL_PROVOKING_VERTEX,
        GL_LAST_VERTEX_CONVENTION);
  reset([](GLenum value) { glClampColor(GL_CLAMP_READ_COLOR, value); }, GL_CLAMP_READ_COLOR,
        GL_FIXED_ONLY);

  // Only the compatibility profile can have two modes, and a core driver may report just one.
  restore_.emplace_back([modes = query_vector<glm::ivec2>(glGetIntegerv, GL_POLYGON_MODE)] {
    glPolygonMode(GL_FRONT_AND_BACK, modes.x);
    if (modes.y != 0 && modes.y != modes.x)
      glPolygonMode(GL_BACK, modes.y);
  });
  glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
  restore_.emplace_back([width = real(GL_LINE_WIDTH)] { glLineWidth(width); });
  glLineWidth(1.0F);

  // glPolygonOffset also sets the clamp to 0.
  const float clamp = features.polygon_offset_clamp ? real(GL_POLYGON_OFFSET_CLAMP) : 0.0F;
  restore_.emplace_back(
      [clamp, factor = real(GL_POLYGON_OFFSET_FACTOR), units = real(GL_POLYGON_OFFSET_UNITS)] {
        if (clamp != 0.0F)
          glPolygonOffsetClamp(factor, units, clamp);
        else
          glPolygonOffset(factor, units);
      });
  glPolygonOffset(0.0F, 0.0F);
  if (features.clip_control) {
    restore_.emplace_back([origin = integer(GL_CLIP_ORIGIN), depth = integer(GL_CLIP_DEPTH_MODE)] {
      glClipControl(origin, depth);
    });
    glClipControl(GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
  }
}

void StateGuard::save_blending(const Features& features) {
  constexpr std::array<GLenum, 6> names{GL_BLEND_SRC_RGB,      GL_BLEND_DST_RGB,
                                        GL_BLEND_SRC_ALPHA,    GL_BLEND_DST_ALPHA,
                                        GL_BLEND_EQUATION_RGB, GL_BLEND_EQUATION_ALPHA};
  const bool indexed = features.indexed_blend_functions;
  for (int buffer = 0; buffer < features.draw_buffers; ++buffer) {
    std::array<GLboolean, 4> mask{};
    glGetBooleani_v(GL_COLOR_WRITEMASK, buffer, mask.data());
    std::array<GLint, names.size()> blend{};
    for (std::size_t index = 0; index < names.size(); ++index)
      if (indexed)
        glGetIntegeri_v(names[index], buffer, &blend[index]);
      else
        blend[index] = integer(names[index]);
    restore_.emplace_back([=, on = glIsEnabledi(GL_BLEND, buffer) != 0] {
      enable_indexed(GL_BLEND, buffer, on);
      glColorMaski(buffer, mask[0], mask[1], mask[2], mask[3]);
      if (indexed) {
        glBlendFuncSeparatei(buffer, blend[0], blend[1], blend[2], blend[3]);
        glBlendEquationSeparatei(buffer, blend[4], blend[5]);
      } else {
        glBlendFuncSeparate(blend[0], blend[1], blend[2], blend[3]);
        glBlendEquationSeparate(blend[4], blend[5]);
      }
    });
  }
  glDisable(GL_BLEND);
  glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
  glBlendFunc(GL_ONE, GL_ZERO);
  glBlendEquation(GL_FUNC_ADD);
}

/// The image heights and image skips apply to 3D transfers only, of which we make none.
void StateGuard::save_pixel_store() {
  for (const GLenum name :
       {GL_PACK_ALIGNMENT, GL_PACK_ROW_LENGTH, GL_PACK_SKIP_PIXELS, GL_PACK_SKIP_ROWS,
        GL_PACK_SWAP_BYTES, GL_UNPACK_ALIGNMENT, GL_UNPACK_ROW_LENGTH, GL_UNPACK_SKIP_PIXELS,
        GL_UNPACK_SKIP_ROWS, GL_UNPACK_SWAP_BYTES}) {
    restore_.emplace_back([name, saved = integer(name)] { glPixelStorei(name, saved); });
    glPixelStorei(name, name == GL_PACK_ALIGNMENT || name == GL_UNPACK_ALIGNMENT ? 4 : 0);
  }
}

} // namespace gloam::gl
