#include <baker/pose_tracer.hpp>

#include "parallel.hpp"
#include "rays/probing_rule.hpp"
#include "rays/traced_scene.hpp"
#include "scene/limit_surface.hpp"
#include "scene/morph_normals.hpp"
#include "scene/selection.hpp"
#include "vertex/diagnosis.hpp"
#include "vertex/fit.hpp"
#include "vertex/vertex_values.hpp"

#include <tbb/task_arena.h>

#include <algorithm>

namespace gloam {

class PoseTracer::Engine {
public:
  Engine(BakeSettings settings, int threads) : settings_(std::move(settings)), arena_(threads) {}

  void trace_base(const Character& character, const BakeContext& context,
                  std::optional<Reuse> reuse, Fit method, const Progress& progress) {
    arena_.execute([&] {
      for (const Surface& surface : surfaces_of(character))
        vertex_counts_.push_back(primitive_of(character, surface).positions.size());
      scene_.emplace(character,
                     settings_.subdivide ? limit_surface_of(character)
                                         : with_morph_normals(character),
                     settings_, context.on_warning, Traversal::watertight,
                     method == Fit::point ? Welding::exact : Welding::near_seams);
      const auto fit = method == Fit::point ? fit_to_points : fit_to_area;
      scene_->in_pose(world().pose, MotionTracking::off, [&](const PosedScene& scene) {
        fit_ = fit(scene, weld(), settings_,
                   reuse.value_or(default_reuse(settings_, weld().size())), progress);
        gather_base(scene);
        if (context.on_warning || context.statistics != nullptr)
          diagnose(scene, weld(), *fit_, settings_, context.on_warning, statistics_);
      });
    });
    statistics_.passes = 1;
  }

  std::vector<PoseChange> trace(std::size_t count, const std::function<Pose(std::size_t)>& pose_at,
                                const Progress& progress) {
    std::vector<PoseChange> changes(count);
    const auto run = [&](std::size_t index) {
      changes[index] = trace_frame({pose_at(index)}).change;
    };
    run_passes(count, run, progress);
    return changes;
  }

  void run_passes(std::size_t count, const std::function<void(std::size_t)>& pass,
                  const Progress& progress) {
    arena_.execute([&] { scene_->for_each_pose(count, pass, progress); });
    statistics_.passes += count;
  }

  TracedFrame trace_frame(const FrameRequest& request) {
    FrameRays rays;
    if (request.before != nullptr)
      rays.around.emplace(RaysAround{*request.before->rays, *request.after->rays,
                                     request.seed_spacing, request.seed});
    PoseChange change = trace_pose(
        request.pose, [&](const PosedScene& scene) { return fit_->changes_in_frame(scene, rays); });
    return {std::move(change), std::make_shared<RayBits>(std::move(rays.open))};
  }

  PoseChange trace_vertices(const Pose& pose, std::span<const std::uint32_t> vertices) {
    std::vector<std::uint32_t> receiving;
    auto next = vertices.begin();
    for (std::size_t surface = 0, first = 0; surface < world().surface_count; ++surface) {
      for (; next != vertices.end() && *next < first + vertex_counts_[surface]; ++next)
        if (const Part& part = world().parts[surface]; part.receives)
          receiving.push_back(static_cast<std::uint32_t>(part.first_vertex + *next - first));
      first += vertex_counts_[surface];
    }
    const FindChanges find_changes = [&](const PosedScene& scene) {
      return fit_->changes_of(scene, receiving);
    };
    return arena_.execute([&] { return trace_pose(pose, find_changes); });
  }

  [[nodiscard]] std::size_t welded_count() const { return weld().size(); }
  [[nodiscard]] const Pose& base_pose() const { return world().pose; }
  [[nodiscard]] const std::vector<VertexValues>& base() const { return base_values_; }

  [[nodiscard]] BakeStatistics statistics() const {
    BakeStatistics statistics = statistics_;
    statistics.rays_traced = fit_->rays_traced();
    statistics.rays_without_reuse = base_.size() * settings_.rays * statistics.passes;
    return statistics;
  }

private:
  using FindChanges = std::function<std::vector<VertexVisibility>(const PosedScene&)>;

  [[nodiscard]] const World& world() const { return scene_->world(); }
  [[nodiscard]] const Weld& weld() const { return scene_->weld(); }

  void gather_base(const PosedScene& scene) {
    for (const Part& part : std::span(world().parts).first(world().surface_count)) {
      std::vector<VertexVisibility> visibilities;
      for (std::uint32_t index = 0; index < part.primitive().positions.size(); ++index) {
        const std::uint32_t vertex = part.first_vertex + index;
        visibilities.push_back({vertex, part.receives ? fit_->base(weld().welded_of(vertex))
                                                      : open_sky(world().normals[vertex])});
      }
      VertexValues& values = base_values_.emplace_back();
      for (const VertexVisibility& visibility :
           to_stored_space(scene, world().pose, part, visibilities, settings_)) {
        if (visibility.index < vertex_counts_[base_values_.size() - 1])
          append_vertex(visibility, settings_, values);
        base_.push_back(visibility.moments);
      }
    }
  }

  PoseChange trace_pose(const Pose& pose, const FindChanges& find_changes) {
    PoseChange change;
    scene_->in_pose(pose, MotionTracking::on, [&](const PosedScene& scene) {
      change = change_of(scene, pose, find_changes(scene));
    });
    return change;
  }

  [[nodiscard]] PoseChange change_of(const PosedScene& scene, const Pose& pose,
                                     std::span<const VertexVisibility> visibilities) const {
    PoseChange change(world().surface_count);
    for (auto first = visibilities.begin(); first != visibilities.end();) {
      const Part& part = world().part_of_vertex(first->index);
      const std::size_t end_vertex = part.first_vertex + part.primitive().positions.size();
      const auto last =
          std::ranges::lower_bound(visibilities, end_vertex, {}, &VertexVisibility::index);
      const std::size_t surface = &part - world().parts.data();
      for (const auto& [vertex, moments] :
           to_stored_space(scene, pose, part, {first, last}, settings_))
        if (const Moments& base = base_[part.first_vertex + vertex];
            moments != base && vertex < vertex_counts_[surface])
          append_vertex({vertex, moments - base}, settings_, change[surface]);
      first = last;
    }
    return change;
  }

  BakeSettings settings_;
  tbb::task_arena arena_;
  std::optional<TracedScene> scene_;
  /// The vertex count of each of the character's surfaces. A subdivided proxy has more.
  std::vector<std::size_t> vertex_counts_;
  std::unique_ptr<VertexFit> fit_;
  std::vector<Moments> base_; ///< Per vertex of the surfaces, in stored space.
  std::vector<VertexValues> base_values_;
  BakeStatistics statistics_;
};

PoseTracer::PoseTracer(const Character& character, const BakeSettings& settings,
                       const BakeContext& context, const Progress& progress,
                       std::optional<Reuse> reuse, std::optional<Fit> fit) {
  check_input(character, settings, context.on_warning);
  engine_ = std::make_unique<Engine>(settings, thread_count(context.threads));
  engine_->trace_base(character, context, reuse, fit.value_or(settings.fit), progress);
}

PoseTracer::~PoseTracer() = default;

const Pose& PoseTracer::base_pose() const {
  return engine_->base_pose();
}

const std::vector<VertexValues>& PoseTracer::base() const {
  return engine_->base();
}

std::vector<PoseChange> PoseTracer::trace(std::size_t count,
                                          const std::function<Pose(std::size_t)>& pose_at,
                                          const Progress& progress) {
  return engine_->trace(count, pose_at, progress);
}

void PoseTracer::trace_frames(std::span<const FrameRequest> requests,
                              const std::function<void(std::size_t, TracedFrame)>& take,
                              const Progress& progress) {
  const auto pass = [&](std::size_t index) { take(index, engine_->trace_frame(requests[index])); };
  engine_->run_passes(requests.size(), pass, progress);
}

PoseChange PoseTracer::trace_vertices(const Pose& pose, std::span<const std::uint32_t> vertices) {
  return engine_->trace_vertices(pose, vertices);
}

std::size_t PoseTracer::welded_count() const {
  return engine_->welded_count();
}

BakeStatistics PoseTracer::statistics() const {
  return engine_->statistics();
}

std::vector<float> changed_values(const PoseTracer& tracer, const PoseChange& change) {
  std::vector<float> values;
  for (std::size_t surface = 0; surface < tracer.base().size(); ++surface) {
    const std::size_t first = values.size();
    const std::vector<float>& base = tracer.base()[surface].values;
    values.insert(values.end(), base.begin(), base.end());
    for (std::size_t entry = 0; entry < change[surface].vertices.size(); ++entry)
      values[first + change[surface].vertices[entry]] += change[surface].values[entry];
  }
  return values;
}

} // namespace gloam
