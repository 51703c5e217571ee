#include "rays/traced_scene.hpp"

#include "rays/outline_shells.hpp"
#include "scene/near_seams.hpp"
#include "scene/removable.hpp"

#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <exception>

namespace gloam {
namespace {

/// Each pose in flight has its own BVH. This limits their total size, but two are always allowed.
constexpr std::size_t max_posed_triangles = 4'000'000;

Weld weld_receivers(const World& world, Welding welding) {
  std::vector<std::uint32_t> vertices;
  for (const Part& part : world.parts)
    if (part.receives)
      for (std::uint32_t vertex = 0; vertex < part.primitive().positions.size(); ++vertex)
        vertices.push_back(part.first_vertex + vertex);
  if (welding == Welding::exact)
    return {world.positions, world.normals, vertices, world.receivers};
  return {world.positions, world.normals, vertices, world.receivers,
          find_near_seams(world, vertices)};
}

std::optional<Character> shown_proxy(const Character& character, std::optional<Character> proxy,
                                     const BakeSettings& settings) {
  if (first_hiding_target(character) < character.targets.size())
    return proxy; // A bake has shown them already.
  std::optional<Character> shown = with_parts_shown(proxy ? *proxy : character, settings);
  return shown ? std::move(shown) : std::move(proxy);
}

} // namespace

TracedScene::TracedScene(const Character& character, std::optional<Character> proxy,
                         const BakeSettings& settings, const WarningCallback& warn,
                         Traversal traversal, Welding welding)
    : proxy_(shown_proxy(character, std::move(proxy), settings)),
      world_(
          without_outline_shells(make_world(proxy_ ? *proxy_ : character, settings, warn), warn)),
      device_(world_, traversal) {
  tbb::parallel_invoke([&] { idle_scenes_.push(std::make_unique<PosedScene>(device_)); },
                       [&] { weld_.emplace(weld_receivers(world_, welding)); });
}

void TracedScene::in_pose(const Pose& pose, MotionTracking tracking,
                          const std::function<void(const PosedScene&)>& use) {
  std::unique_ptr<PosedScene> scene;
  if (!idle_scenes_.try_pop(scene))
    scene = std::make_unique<PosedScene>(device_);
  scene->set_pose(pose, tracking);
  use(*scene);
  idle_scenes_.push(std::move(scene));
}

void TracedScene::for_each_pose(std::size_t count, const std::function<void(std::size_t)>& body,
                                const Progress& progress) const {
  const std::size_t affordable =
      std::max<std::size_t>(max_posed_triangles / (world_.blockers.size() + 1), 2);
  // A worker keeps its exception until all have stopped. If oneTBB saw it, it would cancel the
  // loops inside the other poses, which would then go on with half of their results.
  std::vector<std::exception_ptr> failures(
      std::min<std::size_t>(tbb::this_task_arena::max_concurrency(), affordable));
  std::atomic<std::size_t> next = 0;
  std::atomic<std::size_t> done = 0;
  tbb::parallel_for(std::size_t{0}, failures.size(), [&](std::size_t worker) {
    try {
      for (std::size_t index = next++; index < count; index = next++) {
        // Isolated, so that a thread that waits within one pose does not start on another.
        tbb::this_task_arena::isolate([&] { body(index); });
        progress(static_cast<double>(++done) / count);
      }
    } catch (...) {
      failures[worker] = std::current_exception();
      next = count;
    }
  });
  for (const std::exception_ptr& failure : failures)
    if (failure)
      std::rethrow_exception(failure);
}

} // namespace gloam
