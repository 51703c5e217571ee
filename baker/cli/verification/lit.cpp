#include "verification/lit.hpp"

#include "progress.hpp"
#include "verification/picture.hpp"
#include "verification/poses.hpp"
#include "wording.hpp"

#include <baker/lit_truth.hpp>
#include <internal/bounds.hpp>

#include <gloam/light.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace gloam::cli {
namespace {

/// Pixels over all poses and views, and the bounds on the side of one view.
constexpr double total_lit_pixels = 250'000;
constexpr double min_lit_side = 48;
constexpr double max_lit_side = 256;

constexpr std::array lit_keys{"none", "occlusion", "stored"};
constexpr std::array lit_names{"no occlusion", "occlusion alone", "all stored"};

using LitColors = std::array<glm::vec3, lit_keys.size()>;

glm::vec3 srgb_of(glm::vec3 linear) {
  linear = glm::clamp(linear, 0.0F, 1.0F);
  return glm::mix(1.055F * glm::pow(linear, glm::vec3(1.0F / 2.4F)) - 0.055F, 12.92F * linear,
                  glm::lessThan(linear, glm::vec3(0.0031308F)));
}

LitColors drawn_colors(const LitPixel& pixel, std::span<const VertexLight> vertices) {
  float open = 0.0F;
  glm::vec3 ambient(0.0F);
  for (int corner = 0; corner < 3; ++corner) {
    open += pixel.barycentric[corner] * vertices[pixel.vertices[corner]].occlusion;
    ambient += pixel.barycentric[corner] * vertices[pixel.vertices[corner]].ambient;
  }
  return {srgb_of(pixel.unoccluded), srgb_of(open * pixel.unoccluded),
          srgb_of(ambient * pixel.unoccluded)};
}

struct LitErrors {
  double count = 0.0;
  std::array<double, lit_keys.size()> squares{};

  /// The product of the errors against two independent estimates leaves out their noise.
  void add(const LitPixel& pixel, const LitColors& drawn) {
    count += 3.0;
    for (std::size_t method = 0; method < drawn.size(); ++method)
      squares[method] += glm::dot(drawn[method] - srgb_of(pixel.traced[0]),
                                  drawn[method] - srgb_of(pixel.traced[1]));
  }

  [[nodiscard]] Json levels() const {
    Json json;
    for (std::size_t method = 0; method < squares.size(); ++method)
      json[lit_keys[method]] =
          255.0 * std::sqrt(std::max(squares[method], 0.0) / std::max(count, 1.0));
    return json;
  }
};

/// From the front and from the side, round the whole model, unless the flags say otherwise.
std::vector<OrthographicView> lit_views(const Character& character, const Pose& pose,
                                        const program::Arguments& arguments) {
  Bounds<double> bounds;
  const std::vector<bool> drawn = drawn_surfaces(character);
  for (std::size_t index = 0; const Surface& surface : surfaces_of(character))
    if (drawn[index++])
      for (std::size_t instance = 0; instance < instance_count(character, surface); ++instance)
        for (const glm::dvec3& position :
             pose_vertices(character, pose, surface, instance).positions)
          bounds.add(position);
  const glm::dvec3 size = bounds.empty() ? glm::dvec3(1.0) : bounds.high - bounds.low;
  const VisibleError whole{.changed_centre = bounds.empty() ? glm::dvec3(0.0) : bounds.centre(),
                           .changed_radius = std::max({size.x, size.y, size.z}) / 2};
  std::vector views{picture_view(character, whole, arguments)};
  if (!arguments.has("orbit")) {
    views.push_back(views.front());
    views.back().toward_eye = glm::cross(glm::dvec3(0.0, 1.0, 0.0), views.front().toward_eye);
  }
  return views;
}

/// Four squares side by side: each method, and then the truth.
void write_lit_picture(std::span<const std::optional<LitPixel>> image, int side,
                       std::span<const VertexLight> vertices, const std::filesystem::path& path) {
  write_squares(
      lit_keys.size() + 1, side,
      [&](std::size_t square, std::size_t index) -> std::optional<glm::vec3> {
        const std::optional<LitPixel>& pixel = image[index];
        if (!pixel)
          return std::nullopt;
        return square < lit_keys.size() ? drawn_colors(*pixel, vertices)[square]
                                        : srgb_of(0.5F * (pixel->traced[0] + pixel->traced[1]));
      },
      path);
}

} // namespace

Verdict verify_lit(const Character& character, const Occlusion& occlusion,
                   const std::vector<Pose>& poses, const BakeSettings& settings,
                   const Panorama& sky, const program::Arguments& arguments) {
  ProgressBar bar("Tracing");
  const BakeContext context = bar.context(arguments);
  LitTruth truth(character, settings, sky, context);
  const SceneLight lights{.sky = harmonics_of(sky)};
  const auto vertices_in = [&](const Pose& pose) {
    std::vector<VertexLight> all;
    for (const std::vector<VertexLight>& surface : blend_light(character, occlusion, pose, lights))
      all.insert(all.end(), surface.begin(), surface.end());
    return all;
  };
  Verdict verdict;
  LitErrors whole;
  LitErrors fronts;
  std::size_t worst = 0;
  for (std::size_t pose = 0; pose < poses.size(); ++pose) {
    if (!context.on_progress(static_cast<double>(pose) / poses.size()))
      throw Error(ErrorKind::cancelled, "the check was cancelled");
    const std::vector<VertexLight> vertices = vertices_in(poses[pose]);
    std::vector<OrthographicView> views = lit_views(character, poses[pose], arguments);
    LitErrors own;
    for (OrthographicView& view : views) {
      view.pixels = static_cast<int>(std::clamp(
          std::sqrt(total_lit_pixels / poses.size() / views.size()), min_lit_side, max_lit_side));
      for (const std::optional<LitPixel>& pixel : truth.picture(poses[pose], view)) {
        if (!pixel)
          continue;
        const LitColors drawn = drawn_colors(*pixel, vertices);
        own.add(*pixel, drawn);
        whole.add(*pixel, drawn);
        if (!pixel->is_back)
          fronts.add(*pixel, drawn);
      }
    }
    Json row = {{"pose", pose_text(character, poses[pose])}};
    row.update(own.levels());
    if (const double error = row["stored"]; error > verdict.worst_rms)
      std::tie(verdict.worst_rms, worst) = std::pair(error, pose);
    verdict.report["poses"].push_back(std::move(row));
  }
  if (whole.count == 0.0)
    throw Error(ErrorKind::argument,
                "no pixel shows the model; change --look-at, --width or --orbit");
  verdict.report.update({{"lit", whole.levels()},
                         {"lit_front_faces", fronts.levels()},
                         {"has_light", !occlusion.light.empty()},
                         {"worst_pose", worst}});
  if (const auto path = arguments.text("picture")) {
    const OrthographicView view = lit_views(character, poses[worst], arguments).front();
    write_lit_picture(truth.picture(poses[worst], view), view.pixels, vertices_in(poses[worst]),
                      *path);
  }
  return verdict;
}

void print_lit_errors(const Json& report) {
  say("  lit error, in sRGB levels  all pixels  front faces");
  for (std::size_t method = 0; method < lit_keys.size(); ++method)
    say(fmt::format("  {:25}  {:<10.2f}  {:.2f}", lit_names[method],
                    report["lit"][lit_keys[method]].get<double>(),
                    report["lit_front_faces"][lit_keys[method]].get<double>()));
  if (report["has_light"] == false)
    say("This bake has no directions or bounced light; bake with --best");
}

} // namespace gloam::cli
