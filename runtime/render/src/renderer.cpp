#include <gloam/renderer.hpp>

#include "depth_of_field.hpp"
#include "scene.hpp"
#include "state_guard.hpp"

#include <glm/ext/matrix_transform.hpp>

#include <cmath>

namespace gloam {
namespace {

void require_opengl() {
  if (glGetString(GL_VERSION) == nullptr || !epoxy_is_desktop_gl() || epoxy_gl_version() < 33)
    throw Error(ErrorKind::device, "gloam::Renderer needs a current OpenGL 3.3 context");
}

/// 1% of the distance to the subject: a 24-bit depth buffer then resolves 6e-6 of that distance.
double near_plane_for(const Camera& camera, const render::Box& model) {
  const double to_model =
      std::max(glm::distance(camera.eye, model.centre()), render::radius_of(model));
  return 0.01 * std::min(glm::distance(camera.eye, camera.look_at), to_model);
}

double focal_length(const Camera& camera) {
  return 1.0 / std::tan(glm::radians(camera.field_of_view) / 2.0);
}

/// With no far plane, so that depth is 1 - near / distance.
glm::dmat4 projection_matrix(const Camera& camera, glm::dvec2 size, double near_plane) {
  const double zoom = focal_length(camera);
  return {{zoom * size.y / size.x, 0, 0, 0},
          {0, zoom, 0, 0},
          {0, 0, -1, -1},
          {0, 0, -2.0 * near_plane, 0}};
}

} // namespace

glm::dmat4 view_matrix(const Camera& camera) {
  const glm::dvec3 back = camera.eye - camera.look_at;
  if (!std::isnormal(glm::length(back)))
    throw Error(ErrorKind::argument,
                "the eye and the point that it looks at must be finite and apart");
  const bool vertical = std::hypot(back.x, back.z) < 1e-9 * std::abs(back.y);
  return glm::lookAt(camera.eye, camera.look_at,
                     vertical ? glm::dvec3(0.0, 0.0, -glm::sign(back.y))
                              : glm::dvec3(0.0, 1.0, 0.0));
}

struct Renderer::Impl {
  Impl(const Character& character, const Occlusion* occlusion, const RendererOptions& options)
      : scene(character, occlusion, options), frame(options.samples) {}

  void prepare_light(const render::Box& model, const Look& look);
  void draw_scene(const render::Viewpoint& viewpoint, const Look& look, glm::ivec2 size);
  const gl::Texture& apply_depth_of_field(const Camera& camera, const Look& look, glm::ivec2 size);

  gl::Features features;
  render::Scene scene;
  render::HdrFrame frame;
  std::optional<render::Lighting> lighting;
  std::optional<render::DepthOfField> depth_of_field;
};

void Renderer::Impl::prepare_light(const render::Box& model, const Look& look) {
  if (look.view != View::shaded)
    return;
  if (!lighting)
    lighting.emplace(*studio_environment().maps);
  if (look.key > 0.0F)
    scene.draw_shadow({lighting->begin_shadow(model, look), look});
}

void Renderer::Impl::draw_scene(const render::Viewpoint& viewpoint, const Look& look,
                                glm::ivec2 size) {
  frame.begin(size);
  const glm::ivec2 cuts = glm::round(glm::clamp(look.wipe.value_or(glm::vec2(0.0F)), 0.0F, 1.0F) *
                                     static_cast<float>(size.x));
  const std::array edges{0, cuts.x, std::max(cuts.x, cuts.y), size.x};
  const std::array modes{OcclusionMode::none, OcclusionMode::rest, look.occlusion};
  gl::enable(GL_SCISSOR_TEST, look.wipe.has_value());
  for (std::size_t strip = 0; strip < modes.size(); ++strip) {
    if (edges[strip] == edges[strip + 1])
      continue;
    glScissor(edges[strip], 0, edges[strip + 1] - edges[strip], size.y);
    scene.draw({viewpoint, look, lighting ? &*lighting : nullptr, modes[strip]});
  }
  glDisable(GL_SCISSOR_TEST);
}

const gl::Texture& Renderer::Impl::apply_depth_of_field(const Camera& camera, const Look& look,
                                                        glm::ivec2 size) {
  if (!depth_of_field || depth_of_field->size() != size)
    depth_of_field.emplace(size);
  const render::Box model = scene.bounds();
  const render::Box in_view = render::transformed(model, view_matrix(camera));
  const double nearest = look.floor > 0.0F ? 0.0 : -in_view.high.z - 0.1 * render::radius_of(model);
  const auto to_target = static_cast<float>(glm::distance(camera.eye, camera.look_at));
  return depth_of_field->blur(
      frame, {.aperture = look.aperture,
              .focus = look.focus > 0.0F ? look.focus
                                         : frame.distance_at({0.5F, 0.5F}).value_or(to_target),
              .nearest = static_cast<float>(std::max(nearest, near_plane_for(camera, model))),
              .pixels_per_slope = static_cast<float>(0.5 * size.y * focal_length(camera)),
              .layered = look.lens_layers >= 0.5F});
}

Renderer::Renderer(const Character& character, const Occlusion* occlusion,
                   const RendererOptions& options) {
  require_opengl();
  const gl::Features features = gl::Features::query();
  const gl::StateGuard guard(features);
  impl_ = std::make_unique<Impl>(character, occlusion, options);
  impl_->features = features;
  impl_->scene.set_pose(make_pose(character));
  gl::check("loading the character");
}

Renderer::Renderer(Renderer&&) noexcept = default;
Renderer& Renderer::operator=(Renderer&&) noexcept = default;
Renderer::~Renderer() = default;

void Renderer::set_environment(const Environment& environment) {
  if (!environment.maps)
    throw Error(ErrorKind::argument, "the environment is empty; use make_environment");
  const gl::StateGuard guard(impl_->features);
  impl_->lighting = render::Lighting(*environment.maps);
  gl::check("loading the environment");
}

void Renderer::set_pose(const Pose& pose) {
  const gl::StateGuard guard(impl_->features);
  impl_->scene.set_pose(pose);
}

std::map<std::string, std::vector<float>>
Renderer::set_shader(const std::filesystem::path& path, std::optional<std::size_t> material) {
  const gl::StateGuard guard(impl_->features);
  return impl_->scene.set_shader(path, material);
}

std::set<std::string> Renderer::map_names() const {
  return impl_->scene.map_names();
}

void Renderer::replace_surface(std::size_t surface, const WorldMesh& mesh) {
  const gl::StateGuard guard(impl_->features);
  impl_->scene.surface(surface).replace(mesh);
}

void Renderer::restore_surface(std::size_t surface) {
  impl_->scene.surface(surface).restore();
}

void Renderer::draw(const Camera& camera, const Look& look) {
  const gl::StateGuard guard(impl_->features);
  const glm::ivec2 size = guard.viewport_size();
  if (size.x <= 0 || size.y <= 0)
    return;
  const render::Box model = impl_->scene.bounds();
  const double near_plane = near_plane_for(camera, model);
  const render::Viewpoint viewpoint{model.centre(), view_matrix(camera),
                                    projection_matrix(camera, size, near_plane)};
  impl_->prepare_light(model, look);
  impl_->draw_scene(viewpoint, look, size);
  impl_->frame.resolve(look, near_plane);

  const gl::Texture& picture = look.view == View::shaded && look.aperture > 0.0F
                                   ? impl_->apply_depth_of_field(camera, look, size)
                                   : impl_->frame.light();
  guard.bind_host_target();
  impl_->frame.composite(picture, look);
  gl::check("drawing");
}

std::optional<float> Renderer::distance_at(glm::vec2 point) const {
  const gl::StateGuard guard(impl_->features);
  return impl_->frame.distance_at(point);
}

} // namespace gloam
