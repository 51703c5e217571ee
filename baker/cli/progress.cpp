#include "progress.hpp"

#include "interrupts.hpp"
#include "wording.hpp"

#include <internal/system.hpp>
#include <program/run.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

namespace gloam::cli {

ProgressBar::ProgressBar(std::string label)
    : label_(std::move(label)), visible_(stderr_is_terminal()) {}

BakeContext ProgressBar::context(const program::Arguments& arguments) {
  catch_interrupts();
  prints_lines_ = arguments.has("progress");
  visible_ = visible_ && !prints_lines_;
  return {.threads = static_cast<int>(arguments.integer("threads", 0, 4096).value_or(0)),
          .on_progress =
              [this](double fraction) {
                draw(fraction);
                return !interrupted();
              },
          .on_warning =
              [this](const std::string& message) {
                erase();
                program::warn(message);
              }};
}

void ProgressBar::draw(double fraction) {
  const double elapsed = stopwatch_.seconds();
  if (!(visible_ || prints_lines_) || elapsed < next_draw_)
    return;
  next_draw_ = elapsed + 0.1;
  if (prints_lines_) {
    fmt::print(stderr, "progress: {:.3f}\n", fraction);
    std::fflush(stderr);
    return;
  }
  constexpr std::size_t width = 30;
  const std::string filled(static_cast<std::size_t>(std::clamp(fraction, 0.0, 1.0) * width), '#');
  const bool can_estimate = fraction > 0.01;
  const std::string left =
      can_estimate ? duration_text(elapsed * (1.0 - fraction) / fraction) + " left" : "";
  fmt::print(stderr, "\r{} [{:.<{}}] {:3.0f}%  {}\x1b[K", label_, filled, width, 100 * fraction,
             left);
}

void ProgressBar::erase() const {
  if (visible_)
    std::fputs("\r\x1b[K", stderr);
}

program::Flag threads_flag() {
  return {"threads", "N", "Threads to use; the values do not depend on it (default: all cores)"};
}

} // namespace gloam::cli
