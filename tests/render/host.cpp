#include "host.hpp"

#include <epoxy/gl.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace gloam::test {
namespace {

struct Named {
  const char* text;
  GLenum name;
};
// clang-format off
#define NAMED(name) Named{#name, GL_##name}
// clang-format on

/// Names that the context lacks are skipped: they raise GL_INVALID_ENUM.
constexpr std::array capabilities{NAMED(ALPHA_TEST),
                                  NAMED(CLIP_DISTANCE0),
                                  NAMED(CLIP_DISTANCE7),
                                  NAMED(COLOR_LOGIC_OP),
                                  NAMED(CULL_FACE),
                                  NAMED(DEPTH_CLAMP),
                                  NAMED(DEPTH_TEST),
                                  NAMED(DITHER),
                                  NAMED(FRAMEBUFFER_SRGB),
                                  NAMED(LINE_SMOOTH),
                                  NAMED(LINE_STIPPLE),
                                  NAMED(MULTISAMPLE),
                                  NAMED(POLYGON_OFFSET_FILL),
                                  NAMED(POLYGON_OFFSET_LINE),
                                  NAMED(POLYGON_OFFSET_POINT),
                                  NAMED(POLYGON_SMOOTH),
                                  NAMED(POLYGON_STIPPLE),
                                  NAMED(PRIMITIVE_RESTART),
                                  NAMED(PRIMITIVE_RESTART_FIXED_INDEX),
                                  NAMED(PROGRAM_POINT_SIZE),
                                  NAMED(RASTERIZER_DISCARD),
                                  NAMED(SAMPLE_ALPHA_TO_COVERAGE),
                                  NAMED(SAMPLE_ALPHA_TO_ONE),
                                  NAMED(SAMPLE_COVERAGE),
                                  NAMED(SAMPLE_MASK),
                                  NAMED(SAMPLE_SHADING),
                                  NAMED(STENCIL_TEST),
                                  NAMED(TEXTURE_CUBE_MAP_SEAMLESS)};

constexpr std::array pixel_counts{
    NAMED(PACK_ALIGNMENT),      NAMED(PACK_IMAGE_HEIGHT),  NAMED(PACK_LSB_FIRST),
    NAMED(PACK_ROW_LENGTH),     NAMED(PACK_SKIP_IMAGES),   NAMED(PACK_SKIP_PIXELS),
    NAMED(PACK_SKIP_ROWS),      NAMED(PACK_SWAP_BYTES),    NAMED(UNPACK_ALIGNMENT),
    NAMED(UNPACK_IMAGE_HEIGHT), NAMED(UNPACK_LSB_FIRST),   NAMED(UNPACK_ROW_LENGTH),
    NAMED(UNPACK_SKIP_IMAGES),  NAMED(UNPACK_SKIP_PIXELS), NAMED(UNPACK_SKIP_ROWS),
    NAMED(UNPACK_SWAP_BYTES)};

constexpr std::array plain_values{NAMED(ACTIVE_TEXTURE),
                                  NAMED(ARRAY_BUFFER_BINDING),
                                  NAMED(BLEND_COLOR),
                                  NAMED(BLEND_DST_ALPHA),
                                  NAMED(BLEND_DST_RGB),
                                  NAMED(BLEND_EQUATION_ALPHA),
                                  NAMED(BLEND_EQUATION_RGB),
                                  NAMED(BLEND_SRC_ALPHA),
                                  NAMED(BLEND_SRC_RGB),
                                  NAMED(CLAMP_READ_COLOR),
                                  NAMED(CLIP_DEPTH_MODE),
                                  NAMED(CLIP_ORIGIN),
                                  NAMED(COLOR_CLEAR_VALUE),
                                  NAMED(CULL_FACE_MODE),
                                  NAMED(CURRENT_PROGRAM),
                                  NAMED(DEPTH_CLEAR_VALUE),
                                  NAMED(DEPTH_FUNC),
                                  NAMED(DEPTH_RANGE),
                                  NAMED(DEPTH_WRITEMASK),
                                  NAMED(DRAW_BUFFER0),
                                  NAMED(DRAW_BUFFER1),
                                  NAMED(DRAW_FRAMEBUFFER_BINDING),
                                  NAMED(ELEMENT_ARRAY_BUFFER_BINDING),
                                  NAMED(FRONT_FACE),
                                  NAMED(LINE_WIDTH),
                                  NAMED(PIXEL_PACK_BUFFER_BINDING),
                                  NAMED(PIXEL_UNPACK_BUFFER_BINDING),
                                  NAMED(POLYGON_MODE),
                                  NAMED(POLYGON_OFFSET_CLAMP),
                                  NAMED(POLYGON_OFFSET_FACTOR),
                                  NAMED(POLYGON_OFFSET_UNITS),
                                  NAMED(PROVOKING_VERTEX),
                                  NAMED(READ_BUFFER),
                                  NAMED(READ_FRAMEBUFFER_BINDING),
                                  NAMED(RENDERBUFFER_BINDING),
                                  NAMED(SCISSOR_BOX),
                                  NAMED(SCISSOR_TEST),
                                  NAMED(STENCIL_FUNC),
                                  NAMED(STENCIL_WRITEMASK),
                                  NAMED(TEXTURE_BUFFER),
                                  NAMED(VERTEX_ARRAY_BINDING),
                                  NAMED(VIEWPORT)};

constexpr std::array unit_values{NAMED(SAMPLER_BINDING), NAMED(TEXTURE_BINDING_2D),
                                 NAMED(TEXTURE_BINDING_2D_MULTISAMPLE),
                                 NAMED(TEXTURE_BINDING_BUFFER), NAMED(TEXTURE_BINDING_CUBE_MAP)};

constexpr std::array indexed_values{NAMED(BLEND),
                                    NAMED(BLEND_DST_ALPHA),
                                    NAMED(BLEND_DST_RGB),
                                    NAMED(BLEND_EQUATION_ALPHA),
                                    NAMED(BLEND_EQUATION_RGB),
                                    NAMED(BLEND_SRC_ALPHA),
                                    NAMED(BLEND_SRC_RGB),
                                    NAMED(COLOR_WRITEMASK),
                                    NAMED(SCISSOR_BOX),
                                    NAMED(VIEWPORT)};

constexpr int draw_buffers = 8; // The fewest that OpenGL 3.3 allows.
constexpr GLuint attributes = 16;

int get_integer(GLenum name) {
  GLint value = 0;
  glGetIntegerv(name, &value);
  return value;
}

bool has(int version, const char* extension) {
  return epoxy_gl_version() >= version || epoxy_has_gl_extension(extension);
}

GLuint generate(void (*gen)(GLsizei, GLuint*)) {
  GLuint name = 0;
  gen(1, &name);
  return name;
}

GLuint trivial_program() {
  const GLuint program = glCreateProgram();
  for (const GLenum stage : {GL_VERTEX_SHADER, GL_FRAGMENT_SHADER}) {
    const GLuint shader = glCreateShader(stage);
    const char* text = "#version 330 core\nvoid main() {}";
    glShaderSource(shader, 1, &text, nullptr);
    glCompileShader(shader);
    glAttachShader(program, shader);
  }
  glLinkProgram(program);
  return program;
}

void set_unusual_bindings() {
  glUseProgram(trivial_program());
  glBindVertexArray(generate(glGenVertexArrays));
  glBindFramebuffer(GL_READ_FRAMEBUFFER, generate(glGenFramebuffers));
  for (const GLenum target : {GL_ARRAY_BUFFER, GL_ELEMENT_ARRAY_BUFFER, GL_TEXTURE_BUFFER,
                              GL_PIXEL_PACK_BUFFER, GL_PIXEL_UNPACK_BUFFER})
    glBindBuffer(target, generate(glGenBuffers));
  for (int unit = 0; unit < get_integer(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS); ++unit) {
    glActiveTexture(GL_TEXTURE0 + unit);
    for (const GLenum target :
         {GL_TEXTURE_2D, GL_TEXTURE_2D_MULTISAMPLE, GL_TEXTURE_BUFFER, GL_TEXTURE_CUBE_MAP})
      glBindTexture(target, generate(glGenTextures));
    const GLuint sampler = generate(glGenSamplers);
    glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    glSamplerParameterf(sampler, GL_TEXTURE_MIN_LOD, 3.0F);
    glBindSampler(unit, sampler);
  }
  glActiveTexture(GL_TEXTURE5);
  for (GLuint attribute = 1; attribute < attributes; ++attribute)
    glVertexAttrib4f(attribute, -0.5F, 0.25F, 2.0F, 3.0F);
}

void set_unusual_rasterizer() {
  glDepthFunc(GL_GREATER);
  glDepthMask(GL_FALSE);
  glDepthRange(0.9, 0.2);
  glClearDepth(0.0);
  glClearColor(1.0F, 0.0F, 1.0F, 0.5F);
  glFrontFace(GL_CW);
  glCullFace(GL_FRONT_AND_BACK);
  glPolygonMode(GL_FRONT_AND_BACK, GL_POINT);
  glPolygonOffset(-40.0F, 9000.0F);
  glLineWidth(4.0F);
  glProvokingVertex(GL_FIRST_VERTEX_CONVENTION);
  glPrimitiveRestartIndex(2);
  glStencilFunc(GL_NEVER, 1, 1);
  glLogicOp(GL_INVERT);
  glSampleCoverage(0.3F, GL_TRUE);
  glSampleMaski(0, 1);
  glClampColor(GL_CLAMP_READ_COLOR, GL_TRUE);
  if (has(40, "GL_ARB_sample_shading"))
    glMinSampleShading(1.0F);
  if (has(45, "GL_ARB_clip_control"))
    glClipControl(GL_UPPER_LEFT, GL_ZERO_TO_ONE);
  if (has(46, "GL_ARB_polygon_offset_clamp"))
    glPolygonOffsetClamp(-40.0F, 9000.0F, 0.25F);
  for (int index = 1; has(41, "GL_ARB_viewport_array") && index < 4; ++index) {
    glViewportIndexedf(index, 0.5F, 2.0F, 3.0F, static_cast<float>(index));
    glScissorIndexed(index, index, 1, 2, 3);
    glDepthRangeIndexed(index, 0.1 * index, 0.0);
    glEnablei(GL_SCISSOR_TEST, index);
  }
}

void set_unusual_blending() {
  glBlendColor(0.1F, 0.2F, 0.3F, 0.4F);
  glBlendFuncSeparate(GL_SRC1_COLOR, GL_DST_COLOR, GL_CONSTANT_ALPHA, GL_ONE_MINUS_SRC1_ALPHA);
  glBlendEquationSeparate(GL_FUNC_REVERSE_SUBTRACT, GL_MIN);
  for (int buffer = 0; buffer < draw_buffers; ++buffer) {
    glColorMaski(buffer, buffer & 1, buffer >> 1 & 1, buffer >> 2 & 1, GL_FALSE);
    if (buffer % 3 == 0)
      continue;
    glEnablei(GL_BLEND, buffer);
    if (has(40, "GL_ARB_draw_buffers_blend")) {
      glBlendFuncSeparatei(buffer, GL_ZERO, GL_SRC_COLOR, GL_DST_ALPHA, GL_CONSTANT_COLOR);
      glBlendEquationSeparatei(buffer, GL_MAX, GL_FUNC_SUBTRACT);
    }
  }
}

} // namespace

GlState read_gl_state() {
  GlState state;
  const auto read = [&](const std::string& key, const auto& get) {
    std::vector<double> values(4);
    get(values.data());
    if (glGetError() == GL_NO_ERROR)
      state[key] = values;
  };
  const auto read_all = [&](const auto& names, const std::string& suffix) {
    for (const Named& named : names)
      read(named.text + suffix, [&](double* values) { glGetDoublev(named.name, values); });
  };
  read_all(capabilities, "");
  read_all(pixel_counts, "");
  read_all(plain_values, "");
  const int active = get_integer(GL_ACTIVE_TEXTURE);
  for (int unit = 0; unit < get_integer(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS); ++unit) {
    glActiveTexture(GL_TEXTURE0 + unit);
    read_all(unit_values, fmt::format("[{}]", unit));
  }
  glActiveTexture(active);
  const bool viewport_arrays = has(41, "GL_ARB_viewport_array");
  for (int index = 0; index < draw_buffers; ++index) {
    for (const Named& named : indexed_values)
      read(fmt::format("{}[{}]", named.text, index), [&](double* values) {
        std::array<GLint, 4> integers{};
        glGetIntegeri_v(named.name, index, integers.data());
        std::ranges::copy(integers, values);
      });
    if (!viewport_arrays)
      continue;
    for (const Named& named : {NAMED(DEPTH_RANGE), NAMED(VIEWPORT)})
      read(fmt::format("{}[{}]", named.text, index),
           [&](double* values) { glGetDoublei_v(named.name, index, values); });
    read(fmt::format("SCISSOR_TEST[{}]", index),
         [&](double* values) { *values = glIsEnabledi(GL_SCISSOR_TEST, index); });
  }
  for (GLuint index = 1; index < attributes; ++index)
    read(fmt::format("CURRENT_VERTEX_ATTRIB[{}]", index),
         [&](double* values) { glGetVertexAttribdv(index, GL_CURRENT_VERTEX_ATTRIB, values); });
  return state;
}

void set_unusual_gl_state() {
  for (const Named& capability : capabilities) {
    if (glIsEnabled(capability.name) != 0)
      glDisable(capability.name);
    else
      glEnable(capability.name);
    glGetError();
  }
  for (const Named& count : pixel_counts)
    glPixelStorei(count.name, 8);
  set_unusual_bindings();
  set_unusual_rasterizer();
  set_unusual_blending();
}

} // namespace gloam::test
