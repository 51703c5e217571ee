#pragma once

#include <program/arguments.hpp>

#include <gloam/bake.hpp>

#include <chrono>
#include <string>

namespace gloam::cli {

class Stopwatch {
public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// A bar with the time left, on stderr if that is a terminal. It leaves no trace when it ends.
class ProgressBar {
public:
  explicit ProgressBar(std::string label);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar(ProgressBar&&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ProgressBar& operator=(ProgressBar&&) = delete;
  ~ProgressBar() { erase(); }

  /// Tracing on --threads that moves this bar, prints warnings, and stops at Ctrl-C.
  [[nodiscard]] BakeContext context(const program::Arguments& arguments);

private:
  void draw(double fraction);
  void erase() const;

  std::string label_;
  bool visible_;
  Stopwatch stopwatch_;
  double next_draw_ = 0.0;
};

[[nodiscard]] program::Flag threads_flag();

} // namespace gloam::cli
