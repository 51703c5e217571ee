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

/// A progress bar with the remaining time, shown if stderr is a terminal and erased at the end.
class ProgressBar {
public:
  explicit ProgressBar(std::string label);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar(ProgressBar&&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ProgressBar& operator=(ProgressBar&&) = delete;
  ~ProgressBar() { erase(); }

  /// A context that uses --threads and --progress, updates this bar, prints warnings and cancels on
  /// Ctrl-C.
  [[nodiscard]] BakeContext context(const program::Arguments& arguments);

private:
  void draw(double fraction);
  void erase() const;

  std::string label_;
  bool visible_;
  bool prints_lines_ = false;
  Stopwatch stopwatch_;
  double next_draw_ = 0.0;
};

[[nodiscard]] program::Flag threads_flag();

} // namespace gloam::cli
