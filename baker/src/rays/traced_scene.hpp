#pragma once

#include "rays/posed_scene.hpp"
#include "scene/weld.hpp"

#include <baker/progress.hpp>

#include <tbb/concurrent_queue.h>

namespace gloam {

/// Which vertices share a value.
enum class Welding : std::uint8_t {
  exact,      ///< Those of equal position and normal. Enough where each is traced at its own place.
  near_seams, ///< Also those of find_near_seams(). A fit would pull their two sides apart.
};

/// A character made ready for ray tracing: its world, its welded vertices, and a pool of posed
/// scenes, so that several poses can be traced at once. It works in the caller's task arena.
class TracedScene {
public:
  /// Traces `proxy` in place of `character`, if there is one. Keeps `character` and `settings`.
  TracedScene(const Character& character, std::optional<Character> proxy,
              const BakeSettings& settings, const WarningCallback& warn,
              Traversal traversal = Traversal::watertight, Welding welding = Welding::near_seams);

  [[nodiscard]] const World& world() const { return world_; }

  /// Joins the vertices of the surfaces that are baked.
  [[nodiscard]] const Weld& weld() const { return *weld_; }

  /// Calls `use` with a scene in `pose`. Thread-safe.
  void in_pose(const Pose& pose, MotionTracking tracking,
               const std::function<void(const PosedScene&)>& use);

  /// Calls `body` with each index below `count`, on as many threads as posed scenes fit in memory.
  void for_each_pose(std::size_t count, const std::function<void(std::size_t)>& body,
                     const Progress& progress) const;

private:
  std::optional<Character> proxy_;
  World world_;
  TracingDevice device_;
  std::optional<Weld> weld_;
  tbb::concurrent_queue<std::unique_ptr<PosedScene>> idle_scenes_;
};

} // namespace gloam
