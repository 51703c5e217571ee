#include "light/light_fit.hpp"

#include "light/drawn_pose.hpp"
#include "light/light_patches.hpp"
#include "light/transfer.hpp"
#include "light/vertex_terms.hpp"
#include "parallel.hpp"
#include "poses/expression_sampler.hpp"
#include "poses/skeleton_sampler.hpp"
#include "samples/point_tracer.hpp"
#include "scene/skin_weights.hpp"

#include <internal/blend.hpp>

#include <cmath>
#include <map>

namespace gloam {
namespace {

constexpr double light_points_per_vertex = 50.0;
/// With a skeleton, more of the time goes to posing, and a larger error hides the noise.
constexpr double skeleton_points_per_vertex = 30.0;
constexpr double usual_light_vertices = 7'000; ///< A coarser mesh gets the points of one of these.
constexpr std::size_t light_expressions = 128;
constexpr std::size_t light_skeleton_poses = 512;
constexpr int node_weight_step = 3; ///< Directions need no finer weights, which cost bytes.
constexpr std::size_t mass_poses = 16;
constexpr std::size_t vertices_per_light_patch = 96;
constexpr std::size_t min_light_patches = 32;
constexpr std::size_t max_light_patches = 160;

/// The rotation in a matrix, or else none.
glm::mat3 rotation_part(const glm::dmat4& transform) {
  const glm::mat3 matrix(transform);
  glm::mat3 rotation;
  return gloam_orthonormalise(&matrix[0].x, &rotation[0].x) != 0 ? rotation : glm::mat3(1.0F);
}

class LightFitter {
public:
  LightFitter(const Character& character, TracedScene& scene, const Occlusion& occlusion,
              std::vector<Clip> clips, const WarningCallback& warn)
      : character_(character), scene_(scene), occlusion_(occlusion), mesh_(scene),
        albedo_(world_, warn), expressions_(character, occlusion) {
    if (settings_.joints)
      skeleton_.emplace(world_, settings_, std::move(clips));
    find_nodes();
    if (skeleton_ && skeleton_->joints().empty())
      skeleton_.reset();
    poses_.resize(skeleton_                        ? light_skeleton_poses
                  : expressions_.targets().empty() ? 8
                                                   : light_expressions);
    const double points = (skeleton_ ? skeleton_points_per_vertex : light_points_per_vertex) *
                          settings_.rays / BakeSettings().rays *
                          std::clamp<double>(usual_light_vertices, mesh_.vertex_count(),
                                             100.0 * mesh_.vertex_count());
    // Small triangles get more than their share of the points, since that is where a face is.
    double total = 1e-30;
    for (const float area : mesh_.areas)
      total += std::sqrt(area);
    density_ = static_cast<float>(points / poses_.size() / total);
  }

  BakeStatistics run(const Progress& progress, LightFit& fit) {
    make_patches();
    scene_.for_each_pose(poses_.size(), [&](std::size_t index) { trace_pose(index); }, progress);
    const VertexTerms fitted = fit_vertex_terms(mesh_, poses_);
    if (!patches_.empty())
      fit_light_patches(mesh_, poses_, fitted.terms, patch_weights_, patches_);

    const auto first_patch = static_cast<std::uint32_t>(fit.patches.size());
    for (FittedPatch& patch : patches_) {
      for (std::uint32_t& input : patch.inputs)
        input += first_patch;
      fit.patches.push_back(patch);
    }
    fit.vertices.resize(nodes_.size());
    for_each_baked_vertex([&](std::uint32_t vertex, std::uint32_t welded) {
      fit.vertices[vertex] = {fitted.terms[welded], fitted.tolerances[welded], nodes_[vertex],
                              patch_weights_[welded]};
      for (IndexWeight& patch : fit.vertices[vertex].patches)
        patch.index += first_patch;
    });
    BakeStatistics work;
    for (const LightPose& pose : poses_)
      work.rays_traced += pose.samples.size() * rays_per_transfer;
    work.rays_without_reuse = work.rays_traced;
    return work;
  }

private:
  template <typename Visit>
  void for_each_baked_vertex(const Visit& visit) const {
    for (std::uint32_t vertex = 0; vertex < nodes_.size(); ++vertex)
      if (const std::uint32_t welded = mesh_.weld.welded_of(vertex); welded != no_index)
        visit(vertex, welded);
  }

  /// A copy of a joint in another armature counts as its original, unless it moves by itself.
  void find_nodes() {
    std::vector<std::vector<std::pair<float, std::uint32_t>>> weights(count_vertices(occlusion_));
    for_each_skin_weight(world_, [&](std::uint32_t vertex, std::size_t node, float weight) {
      if (skeleton_ && !std::ranges::binary_search(skeleton_->joints(), node))
        node = skeleton_->rig().originals[node].value_or(node);
      if (vertex < weights.size())
        weights[vertex].emplace_back(weight, node);
    });
    for (auto& own : weights)
      nodes_.push_back(round_weights(std::move(own), node_weight_step));
  }

  [[nodiscard]] Pose pose_at(std::size_t index) const {
    Random random(settings_.seed + 3, index);
    const bool has_expression = index % 4 != 0 && !expressions_.targets().empty();
    const Expression face = has_expression ? expressions_.draw(random) : expressions_.defaults();
    return pose_of(*world_.character,
                   skeleton_ ? skeleton_->compose(skeleton_->draw(random)) : world_.pose, face);
  }

  void make_patches() {
    patch_weights_.resize(mesh_.vertex_count());
    if (!skeleton_)
      return;
    std::vector<float> masses(mesh_.vertex_count());
    for (std::size_t index = 0; index < mass_poses; ++index) {
      const DrawnPose drawn(character_, occlusion_, pose_at(index));
      for (std::size_t triangle = 0; triangle < mesh_.triangles.size(); ++triangle)
        for (int corner = 0; corner < 3; ++corner)
          if (const std::uint32_t vertex = world_.receivers[triangle][corner];
              vertex < drawn.open.size())
            masses[mesh_.triangles[triangle][corner]] +=
                mesh_.areas[triangle] * drawn.gains[vertex];
    }
    patch_weights_ = cluster_light_patches(
        world_, mesh_, masses,
        std::clamp(nodes_.size() / vertices_per_light_patch, min_light_patches, max_light_patches));
    std::vector<std::map<std::uint32_t, float>> votes;
    for_each_baked_vertex([&](std::uint32_t vertex, std::uint32_t welded) {
      for (const auto [patch, weight] : patch_weights_[welded]) {
        if (weight == 0)
          continue;
        patches_.resize(std::max<std::size_t>(patches_.size(), patch + 1));
        votes.resize(patches_.size());
        patches_[patch].total += weight;
        votes[patch][nodes_[vertex][0].index] += weight * masses[welded];
      }
    });
    for (std::size_t patch = 0; patch < votes.size(); ++patch)
      if (!votes[patch].empty())
        patches_[patch].node = std::ranges::max_element(votes[patch], {}, [](const auto& vote) {
                                 return vote.second;
                               })->first;
  }

  /// One of the nodes that turn a point, drawn by its weight there.
  [[nodiscard]] std::uint32_t draw_node(const SurfacePoint& point, Random& random) const {
    const float choice = random.between(0.0F, 1.0F);
    const int corner = choice < point.uv.x ? 1 : choice < point.uv.x + point.uv.y ? 2 : 0;
    auto left = static_cast<int>(random.below(GLOAM_WHOLE_WEIGHT));
    for (const auto [node, weight] : nodes_[world_.receivers[point.triangle][corner]]) {
      left -= weight;
      if (left < 0)
        return node;
    }
    return 0;
  }

  void trace_pose(std::size_t index) {
    const Pose pose = pose_at(index);
    const DrawnPose drawn(character_, occlusion_, pose);
    LightPose& sampled = poses_[index];
    sampled.patch_sums.resize(patches_.size());
    for_each_baked_vertex([&](std::uint32_t vertex, std::uint32_t welded) {
      for (const auto [patch, weight] : patch_weights_[welded])
        if (weight > 0)
          sampled.patch_sums[patch] += weight * drawn.open[vertex];
    });
    // Few points go where the gain is near 0, since no term shows there.
    std::vector<float> expected(mesh_.triangles.size());
    for (std::uint32_t triangle = 0; triangle < expected.size(); ++triangle) {
      const glm::vec3 gains = drawn.at(drawn.gains, world_.receivers[triangle]);
      const float gain = std::max({gains.x, gains.y, gains.z});
      expected[triangle] =
          density_ * std::sqrt(mesh_.areas[triangle]) * std::min(16.0F * gain, 1.0F);
    }
    std::vector<glm::mat3> to_baked;
    to_baked.reserve(pose.world.size());
    for (std::size_t node = 0; node < pose.world.size(); ++node)
      to_baked.push_back(rotation_part(world_.pose.world[node]) *
                         glm::transpose(rotation_part(pose.world[node])));
    Random random(settings_.seed + 4, index);
    std::vector<SurfacePoint> points = scatter_points(expected, random);
    scene_.in_pose(pose, MotionTracking::off, [&](const PosedScene& posed) {
      erase_hidden(posed, points);
      sampled.samples.resize(points.size());
      const std::vector<ShadingPoint> located = side_tracer_.locate(posed, points, index);
      for_each_index(points.size(), [&](std::uint32_t entry) {
        const SurfacePoint& point = points[entry];
        Random own(settings_.seed + index, located[entry].key);
        LightSample& sample = sampled.samples[entry];
        const glm::uvec3 corners = world_.receivers[point.triangle];
        sample = {point.triangle, 0.0F, point.barycentric(), drawn.at(drawn.open, corners),
                  drawn.at(drawn.gains, corners)};
        sample.weight = mesh_.areas[point.triangle] / expected[point.triangle] *
                        coverage_at(world_, point) * glm::dot(sample.barycentric, sample.occlusion);
        const glm::mat3& rotation = to_baked[draw_node(point, own)];
        LightTerms terms =
            trace_transfer(posed, albedo_, located[entry], rotation, settings_.falloff, own);
        drawn.subtract_shadows(corners, sample.barycentric, terms);
        std::ranges::transform(terms, sample.packed_terms.begin(), [](float term) {
          return static_cast<std::int16_t>(std::clamp(term, -3.9F, 3.9F) / LightSample::step);
        });
      });
    });
  }

  const Character& character_;
  TracedScene& scene_;
  const Occlusion& occlusion_;
  const World& world_ = scene_.world();
  const BakeSettings& settings_ = *occlusion_.settings;
  const SurfaceMesh mesh_;
  const Albedo albedo_;
  const ExpressionSampler expressions_;
  const PointTracer side_tracer_{world_, settings_, 12};
  std::optional<SkeletonSampler> skeleton_;
  float density_ = 0.0F;            ///< Points in each pose, on a triangle of the mean area.
  std::vector<IndexWeights> nodes_; ///< For each vertex of the surfaces.
  std::vector<IndexWeights> patch_weights_; ///< For each welded vertex.
  std::vector<FittedPatch> patches_;
  std::vector<LightPose> poses_;
};

} // namespace

IndexWeights round_weights(std::vector<std::pair<float, std::uint32_t>> weights, int step) {
  IndexWeights rounded{};
  std::ranges::sort(weights, std::greater());
  weights.resize(std::min(weights.size(), rounded.size()));
  float left = 0.0F;
  for (const auto& [weight, index] : weights)
    left += weight;
  for (int entry = 0, whole = GLOAM_WHOLE_WEIGHT / step; const auto& [weight, index] : weights) {
    const int part = weight >= left ? whole : static_cast<int>(std::lround(whole * weight / left));
    rounded[entry++] = {index, static_cast<std::uint8_t>(part * step)};
    whole -= part;
    left -= weight;
  }
  return rounded;
}

BakeStatistics fit_light(const Character& character, TracedScene& scene, const Occlusion& occlusion,
                         std::vector<Clip> clips, const WarningCallback& warn,
                         const Progress& progress, LightFit& fit) {
  return LightFitter(character, scene, occlusion, std::move(clips), warn).run(progress, fit);
}

} // namespace gloam
