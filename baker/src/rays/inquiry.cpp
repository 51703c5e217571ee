#include "rays/inquiry.hpp"

#include <utility>

namespace gloam {

bool Inquiry::turn_to(std::uint32_t site, Motion least) {
  // A queue that fits the first-level cache.
  if (queue_.size() >= 512)
    trace_queue();
  site_ = site;
  least_ = least;
  view_.reset();
  if (pass_.site_motions[site] < least)
    view_.emplace(pass_.stage.region(least), pass_.sites[site], pass_.stage.world().ray_length);
  return !view_ || !view_->empty();
}

void Inquiry::ask(std::uint32_t ray) {
  const Lattice::Spoke& spoke = pass_.lattice.spokes[ray];
  if ((view_ && !view_->faces(spoke.direction)) || pass_.settled.test(site_, ray))
    return;
  const std::uint32_t blocker = pass_.base.blocker(site_, ray);
  if (view_ && blocker != no_index && pass_.stage.blocker_motion(blocker) < least_)
    return;
  const Ray cast = pass_.sites[site_].ray(spoke);
  if (view_ && blocker == no_index && !view_->is_crossed(cast.direction))
    return;
  pass_.settled.set(site_, ray);
  if (blocker != no_index && pass_.stage.surely_blocks(blocker, cast))
    return;
  queue_.push_back(cast);
  queued_.push_back({site_, ray});
}

std::vector<RayIndex> Inquiry::answers() {
  trace_queue();
  return std::exchange(changed_, {});
}

void Inquiry::trace_queue() {
  pass_.stage.tracer().occlude(queue_);
  for (std::size_t entry = 0; entry < queue_.size(); ++entry) {
    const auto [site, ray] = queued_[entry];
    if (queue_[entry].blocked() == pass_.base.open.test(site, ray)) {
      pass_.changed.set(site, ray);
      changed_.push_back({site, ray});
    }
  }
  rays_traced_ += queue_.size();
  queue_.clear();
  queued_.clear();
}

} // namespace gloam
