// The renderer inside an application that has OpenGL state of its own.
#include "host.hpp"
#include "picture.hpp"

#include <offscreen.hpp>

#include <epoxy/egl.h>
#include <epoxy/gl.h>

#include <regex>

namespace gloam::test {
namespace {

/// A new context like the tests' shared one, current while it lives. It starts from the defaults.
class FreshContext {
public:
  FreshContext() {
    require_context();
    display_ = eglGetCurrentDisplay();
    previous_ = eglGetCurrentContext();
    std::array<EGLint, 3> wanted{EGL_CONFIG_ID, 0, EGL_NONE};
    eglQueryContext(display_, previous_, EGL_CONFIG_ID, &wanted[1]);
    EGLConfig config = nullptr;
    EGLint count = 0;
    eglChooseConfig(display_, wanted.data(), &config, 1, &count);
    constexpr std::array<EGLint, 5> version{EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION,
                                            3, EGL_NONE};
    context_ = eglCreateContext(display_, config, EGL_NO_CONTEXT, version.data());
    EXPECT_TRUE(context_ && eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_));
  }
  FreshContext(const FreshContext&) = delete;
  FreshContext& operator=(const FreshContext&) = delete;
  ~FreshContext() {
    eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, previous_);
    eglDestroyContext(display_, context_);
  }

private:
  EGLDisplay display_ = nullptr;
  EGLContext previous_ = nullptr;
  EGLContext context_ = nullptr;
};

/// A morphing square, a skinned and textured ball, a masked card and a blended one.
MorphingSquare scene_with_every_pass() {
  MorphingSquare scene;
  Character& character = scene.character;
  Primitive skinned = ball();
  skinned.influences.assign(skinned.positions.size(), {0, 1.0F});
  skinned.influences_per_vertex = 1;
  character.meshes.push_back(
      {.primitives = {skinned, square({-1, 1, 1}, 0.7F), square({1, -1, 1}, 0.7F)}});
  character.nodes.push_back(
      {.translation = {0.0, 0.0, 0.6}, .scale = glm::dvec3(0.5), .mesh = 2, .skin = 0});
  character.roots.push_back(2);
  character.skins = {{.joints = {2}, .inverse_binds = {glm::mat4(1.0F)}}};
  const Texture map = add_map(character, [](glm::vec2 uv) { return glm::vec4(uv, 0.5F, uv.x); });
  for (int index = 0;
       const AlphaMode mode : {AlphaMode::opaque, AlphaMode::mask, AlphaMode::blend}) {
    character.meshes[2].primitives[index++].material = character.materials.size();
    character.materials.push_back(
        {.alpha_mode = mode, .base_color_map = map, .skin = mode == AlphaMode::opaque});
  }
  const auto targets = scene.occlusion.surfaces[0].targets;
  scene.occlusion = occlusion_by(character, [](glm::vec3 at) { return 0.4F + 0.2F * at.y; });
  scene.occlusion.surfaces[0].targets = targets;
  return scene;
}

struct HostResults {
  std::vector<Picture> pictures{};
  std::optional<float> distance{};
};

/// Calls every function of a renderer, and expects each to leave the state as it was.
HostResults use_renderer(bool unusual_state) {
  const FreshContext context;
  const MorphingSquare scene = scene_with_every_pass();
  const ScratchFolder folder;
  write_bytes(folder / "good.frag",
              "flat in vec2 uv; out vec4 c; void main() { c = vec4(uv, 0, 1); }");
  write_bytes(folder / "bad.frag", "void main() { nonsense; }");
  const std::array<Look, 2> looks{
      Look{.wipe = {{0.3F, 0.5F}}, .key = 1.0F, .floor = 1.0F, .aperture = 0.5F},
      Look{.view = View::wireframe}};
  const std::array<view::Canvas, 2> canvases{view::Canvas({33, 33}), view::Canvas({33, 33})};
  for (const view::Canvas& canvas : canvases)
    canvas.clear();
  if (unusual_state)
    set_unusual_gl_state();
  EXPECT_EQ(glGetError(), GLenum{GL_NO_ERROR});

  const auto call = [](const char* name, const std::function<void()>& action) {
    const GlState before = read_gl_state();
    action();
    EXPECT_EQ(glGetError(), GLenum{GL_NO_ERROR}) << name;
    const GlState after = read_gl_state();
    for (const auto& [key, values] : before)
      EXPECT_EQ(after.at(key), values) << name << " changes " << key;
  };
  HostResults results;
  std::optional<Renderer> renderer;
  const std::vector<WorldVertex> corners{{.position = {-1, 0, 1}},
                                         {.position = {0, -1, 1}, .uv = {1, 0}},
                                         {.position = {-0.5F, 0.2F, 1}}};
  call("the constructor", [&] { renderer.emplace(scene.character, &scene.occlusion); });
  call("set_environment", [&] { renderer->set_environment(even_light(0.5F)); });
  call("set_pose", [&] { renderer->set_pose(make_pose(scene.character, {{{"open", 0.7F}}})); });
  call("set_shader", [&] { renderer->set_shader(folder / "good.frag", 0); });
  call("an error", [&] { EXPECT_THROW(renderer->set_shader(folder / "bad.frag"), Error); });
  call("replace_surface",
       [&] { renderer->replace_surface(1, {corners, std::array{glm::uvec3(0, 1, 2)}}); });
  for (std::size_t index = 0; index < looks.size(); ++index) {
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, canvases[index].framebuffer());
    call("draw", [&] { renderer->draw({.eye = {0.5, 1.5, 6.0}}, looks[index]); });
  }
  call("distance_at", [&] { results.distance = renderer->distance_at({0.5F, 0.5F}); });
  call("restore_surface", [&] { renderer->restore_surface(1); });
  call("the destructor", [&] { renderer.reset(); });

  glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
  glPixelStorei(GL_PACK_ALIGNMENT, 4);
  for (const GLenum name : {GL_PACK_ROW_LENGTH, GL_PACK_SKIP_PIXELS, GL_PACK_SKIP_ROWS,
                            GL_PACK_SKIP_IMAGES, GL_PACK_SWAP_BYTES})
    glPixelStorei(name, 0);
  for (const view::Canvas& canvas : canvases)
    results.pictures.push_back({canvas.read()});
  return results;
}

TEST(Host, UnusualStateChangesNoPixelAndIsRestored) {
  const HostResults usual = use_renderer(false);
  const HostResults unusual = use_renderer(true);
  EXPECT_GT(difference(usual.pictures[0], usual.pictures[1]), 10.0) << "something is drawn";
  for (std::size_t index = 0; index < usual.pictures.size(); ++index)
    EXPECT_EQ(difference(unusual.pictures[index], usual.pictures[index]), 0.0) << index;
  EXPECT_GT(usual.distance.value_or(0.0F), 1.0F);
  EXPECT_EQ(unusual.distance, usual.distance);
}

TEST(Host, OnlyItsScissoredViewportAndFirstDrawBufferAreWritten) {
  const FreshContext context;
  const MorphingSquare scene;
  Renderer renderer = lit_evenly(scene.character, &scene.occlusion);
  const view::Canvas second({40, 20});
  GLint second_color = 0;
  glGetIntegerv(GL_RENDERBUFFER_BINDING, &second_color);
  const view::Canvas first({40, 20});
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_RENDERBUFFER, second_color);
  glDrawBuffers(2, std::array<GLenum, 2>{GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1}.data());
  first.clear();
  glViewport(20, 0, 20, 20);
  glScissor(0, 0, 32, 20);
  glEnable(GL_SCISSOR_TEST);
  renderer.draw(head_on, {.view = View::occlusion});
  const Picture picture{first.read()};
  EXPECT_EQ(picture.at(19, 10), glm::ivec4(0));
  EXPECT_EQ(picture.at(30, 10), glm::ivec4(51, 51, 51, 255));
  EXPECT_EQ(picture.at(33, 10), glm::ivec4(0));
  EXPECT_EQ(Picture{second.read()}.at(30, 10), glm::ivec4(0));
}

// GLSL leaves derivatives undefined after a discard. llvmpipe computes them anyway, so no picture
// can show the fault here, and the sources are checked instead.
TEST(Host, ShadersDiscardOnlyInTheLastStatementOfMain) {
  const std::regex at_end_of_main(R"(\nvoid main\(\) \{\n([ #].*\n)* *discard;\n(#endif\n)?\})");
  int discards = 0;
  for (const auto& file : std::filesystem::directory_iterator(GLOAM_SOURCE "/shaders")) {
    const std::string text = read_bytes(file.path());
    const std::size_t first = text.find("discard;");
    if (first == std::string::npos)
      continue;
    ++discards;
    EXPECT_EQ(first, text.rfind("discard;")) << file.path();
    EXPECT_TRUE(std::regex_search(text, at_end_of_main)) << file.path();
  }
  EXPECT_GT(discards, 0);
}

} // namespace
} // namespace gloam::test
