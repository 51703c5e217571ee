#include <baker/progress.hpp>

#include <cmath>
#include <memory>
#include <mutex>

namespace gloam {

Progress make_progress(const BakeContext& context) {
  struct Shared {
    std::mutex mutex;
    double done = 0.0;
    bool cancelled = false;
  };
  return [report = context.on_progress, shared = std::make_shared<Shared>()](double done) {
    if (!report)
      return;
    const std::scoped_lock lock(shared->mutex);
    shared->done = std::max(shared->done, done);
    shared->cancelled = shared->cancelled || !report(shared->done);
    if (shared->cancelled)
      throw Error(ErrorKind::cancelled, "the bake was cancelled");
  };
}

Progress part_of(Progress whole, double from, double to) {
  return [whole = std::move(whole), from, to](double done) { whole(std::lerp(from, to, done)); };
}

void add_work(const BakeStatistics& work, BakeStatistics& total) {
  total.passes += work.passes;
  total.rays_traced += work.rays_traced;
  total.rays_without_reuse += work.rays_without_reuse;
}

} // namespace gloam
