#include <baker/pose_tracer.hpp>

#include "fit/diagnosis.hpp"
#include "fit/fit.hpp"
#include "fit/vertex_values.hpp"
#include "parallel.hpp"
#include "scene/limit_surface.hpp"
#include "scene/morph_normals.hpp"
#include "scene/selection.hpp"

#include <tbb/concurrent_queue.h>
#include <tbb/parallel_invoke.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <algorithm>

namespace gloam {
namespace {

Weld weld_receivers(const World& world) {
  std::vector<std::uint32_t> vertices;
  for (const Part& part : world.parts)
    if (part.receives)
      for (std::uint32_t vertex = 0; vertex < part.primitive().positions.size(); ++vertex)
        vertices.push_back(part.first_vertex + vertex);
  return {world.positions, world.normals, vertices, world.receivers};
}

} // namespace

class PoseTracer::Engine {
public:
  Engine(BakeSettings settings, int threads)
      : settings_(std::move(settings)), device_(threads), arena_(threads) {}

  void trace_base(const Character& character, const BakeContext& context,
                  std::optional<Reuse> reuse, const Progress& progress) {
    arena_.execute([&] {
      for (const Surface& surface : surfaces_of(character))
        vertex_counts_.push_back(primitive_of(character, surface).positions.size());
      proxy_ = settings_.subdivide ? limit_surface_of(character) : with_morph_normals(character);
      world_ = make_world(proxy_ ? *proxy_ : character, settings_, context.on_warning);
      std::unique_ptr<PosedScene> scene;
      tbb::parallel_invoke([&] { scene = std::make_unique<PosedScene>(device_, world_); },
                           [&] { weld_.emplace(weld_receivers(world_)); });
      const auto fit = settings_.fit == Fit::area ? fit_to_area : fit_to_points;
      reuse_ = reuse.value_or(usual_reuse());
      fit_ = fit(*scene, *weld_, settings_, reuse_, progress);
      gather_base(*scene);
      if (context.on_warning || context.statistics != nullptr)
        diagnose(*scene, *weld_, *fit_, context.on_warning, statistics_);
      idle_scenes_.push(std::move(scene));
    });
    statistics_.passes = 1;
  }

  std::vector<PoseChange> trace(std::size_t count, const std::function<Pose(std::size_t)>& pose_at,
                                const Progress& progress) {
    std::vector<PoseChange> changes(count);
    std::size_t started = 0;
    std::atomic<std::size_t> done = 0;
    const auto next = [&](tbb::flow_control& control) {
      if (started == count)
        control.stop();
      return started++;
    };
    const Search search = [&](const PosedScene& scene) { return fit_->changes(scene); };
    const auto run = [&](std::size_t index) {
      // Isolated, so that a thread that waits within one pass does not start on another.
      tbb::this_task_arena::isolate([&] { changes[index] = trace_pose(pose_at(index), search); });
      progress(static_cast<double>(++done) / count);
    };
    arena_.execute([&] {
      tbb::parallel_pipeline(
          max_parallel_scenes(),
          tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, next) &
              tbb::make_filter<std::size_t, void>(tbb::filter_mode::parallel, run));
    });
    statistics_.passes += count;
    return changes;
  }

  PoseChange trace_vertices(const Pose& pose, std::span<const std::uint32_t> vertices) {
    std::vector<std::uint32_t> receiving;
    auto next = vertices.begin();
    for (std::size_t surface = 0, first = 0; surface < world_.surface_count; ++surface) {
      for (; next != vertices.end() && *next < first + vertex_counts_[surface]; ++next)
        if (const Part& part = world_.parts[surface]; part.receives)
          receiving.push_back(static_cast<std::uint32_t>(part.first_vertex + *next - first));
      first += vertex_counts_[surface];
    }
    const Search search = [&](const PosedScene& scene) {
      return fit_->changes_of(scene, receiving);
    };
    return arena_.execute([&] { return trace_pose(pose, search); });
  }

  [[nodiscard]] Reuse reuse() const { return reuse_; }
  [[nodiscard]] const Pose& base_pose() const { return world_.pose; }
  [[nodiscard]] const std::vector<VertexValues>& base() const { return base_values_; }

  [[nodiscard]] BakeStatistics statistics() const {
    BakeStatistics statistics = statistics_;
    statistics.rays_traced = fit_->rays_traced();
    statistics.rays_without_reuse = base_.size() * settings_.rays * statistics.passes;
    return statistics;
  }

private:
  using Search = std::function<std::vector<VertexVisibility>(const PosedScene&)>;

  /// A small model bakes in a blink either way, so it is spared the approximation.
  [[nodiscard]] Reuse usual_reuse() const {
    return settings_.exact || weld_->size() * settings_.rays <= 1'000'000 ? Reuse::exact
                                                                          : Reuse::probing;
  }

  /// Passes overlap, each on a stage of its own, up to some 4 million triangles in all.
  [[nodiscard]] std::size_t max_parallel_scenes() const {
    const std::size_t affordable = 4'000'000 / (world_.blockers.size() + 1);
    return std::min<std::size_t>(arena_.max_concurrency(), std::max<std::size_t>(affordable, 2));
  }

  void gather_base(const PosedScene& scene) {
    for (const Part& part : std::span(world_.parts).first(world_.surface_count)) {
      std::vector<VertexVisibility> visibilities;
      for (std::uint32_t index = 0; index < part.primitive().positions.size(); ++index) {
        const std::uint32_t vertex = part.first_vertex + index;
        visibilities.push_back({vertex, part.receives ? fit_->base(weld_->welded_of(vertex))
                                                      : open_sky(world_.normals[vertex])});
      }
      VertexValues& values = base_values_.emplace_back();
      for (const VertexVisibility& visibility :
           to_stored_space(scene, world_.pose, part, visibilities, settings_)) {
        if (visibility.index < vertex_counts_[base_values_.size() - 1])
          append_vertex(visibility, settings_, values);
        base_.push_back(visibility.moments);
      }
    }
  }

  PoseChange trace_pose(const Pose& pose, const Search& search) {
    std::unique_ptr<PosedScene> scene;
    if (!idle_scenes_.try_pop(scene))
      scene = std::make_unique<PosedScene>(device_, world_);
    scene->set_pose(pose);
    const std::vector<VertexVisibility> visibilities = search(*scene);

    PoseChange change(world_.surface_count);
    for (auto first = visibilities.begin(); first != visibilities.end();) {
      const Part& part = world_.part_of_vertex(first->index);
      const std::size_t end_vertex = part.first_vertex + part.primitive().positions.size();
      const auto last =
          std::ranges::lower_bound(visibilities, end_vertex, {}, &VertexVisibility::index);
      const std::size_t surface = &part - world_.parts.data();
      for (const auto& [vertex, moments] :
           to_stored_space(*scene, pose, part, {first, last}, settings_))
        if (const Moments& base = base_[part.first_vertex + vertex];
            moments != base && vertex < vertex_counts_[surface])
          append_vertex({vertex, moments - base}, settings_, change[surface]);
      first = last;
    }
    idle_scenes_.push(std::move(scene));
    return change;
  }

  BakeSettings settings_;
  TracingDevice device_;
  tbb::task_arena arena_;
  std::optional<Character> proxy_; ///< What is traced, if not the character itself.
  /// Of the character's surfaces; a stand-in may add more.
  std::vector<std::size_t> vertex_counts_;
  World world_;
  std::optional<Weld> weld_;
  Reuse reuse_ = Reuse::exact;
  std::unique_ptr<VertexFit> fit_;
  std::vector<Moments> base_; ///< For each vertex of the surfaces, as stored.
  std::vector<VertexValues> base_values_;
  tbb::concurrent_queue<std::unique_ptr<PosedScene>> idle_scenes_;
  BakeStatistics statistics_;
};

PoseTracer::PoseTracer(const Character& character, const BakeSettings& settings,
                       const BakeContext& context, const Progress& progress,
                       std::optional<Reuse> reuse) {
  validate(character);
  check_settings(character, settings, context.on_warning);
  for (const Occluder& occluder : settings.occluders)
    validate(*occluder.character);
  engine_ = std::make_unique<Engine>(settings, thread_count(context.threads));
  engine_->trace_base(character, context, reuse, progress);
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

PoseChange PoseTracer::trace_vertices(const Pose& pose, std::span<const std::uint32_t> vertices) {
  return engine_->trace_vertices(pose, vertices);
}

Reuse PoseTracer::reuse() const {
  return engine_->reuse();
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
