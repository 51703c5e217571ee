#include "scene/traced_scene.hpp"

#include <tbb/parallel_invoke.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>

namespace gloam {
namespace {

/// Each pose in flight has its own BVH. This limits their total size, but two are always allowed.
constexpr std::size_t max_posed_triangles = 4'000'000;

Weld weld_receivers(const World& world) {
  std::vector<std::uint32_t> vertices;
  for (const Part& part : world.parts)
    if (part.receives)
      for (std::uint32_t vertex = 0; vertex < part.primitive().positions.size(); ++vertex)
        vertices.push_back(part.first_vertex + vertex);
  return {world.positions, world.normals, vertices, world.receivers};
}

} // namespace

TracedScene::TracedScene(const Character& character, std::optional<Character> proxy,
                         const BakeSettings& settings, const WarningCallback& warn)
    : device_(tbb::this_task_arena::max_concurrency()), proxy_(std::move(proxy)),
      world_(make_world(proxy_ ? *proxy_ : character, settings, warn)) {
  tbb::parallel_invoke([&] { idle_scenes_.push(std::make_unique<PosedScene>(device_, world_)); },
                       [&] { weld_.emplace(weld_receivers(world_)); });
}

void TracedScene::in_pose(const Pose& pose, MotionTracking tracking,
                          const std::function<void(const PosedScene&)>& use) {
  std::unique_ptr<PosedScene> scene;
  if (!idle_scenes_.try_pop(scene))
    scene = std::make_unique<PosedScene>(device_, world_);
  scene->set_pose(pose, tracking);
  use(*scene);
  idle_scenes_.push(std::move(scene));
}

void TracedScene::for_each_pose(std::size_t count, const std::function<void(std::size_t)>& body,
                                const Progress& progress) const {
  std::size_t started = 0;
  std::atomic<std::size_t> done = 0;
  const auto next = [&](tbb::flow_control& control) {
    if (started == count)
      control.stop();
    return started++;
  };
  const auto run = [&](std::size_t index) {
    // Isolated, so that a thread that waits within one pose does not start on another.
    tbb::this_task_arena::isolate([&] { body(index); });
    progress(static_cast<double>(++done) / count);
  };
  const std::size_t affordable =
      std::max<std::size_t>(max_posed_triangles / (world_.blockers.size() + 1), 2);
  tbb::parallel_pipeline(
      std::min<std::size_t>(tbb::this_task_arena::max_concurrency(), affordable),
      tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, next) &
          tbb::make_filter<std::size_t, void>(tbb::filter_mode::parallel, run));
}

} // namespace gloam
