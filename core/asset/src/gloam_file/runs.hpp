#pragma once

#include "gloam_file/record_writer.hpp"

#include <glm/vec2.hpp>

namespace gloam {

/// Deltas for some vertices, as runs of consecutive ones.
class DeltaRuns {
public:
  /// The vertices ascend.
  void add(std::uint32_t vertex, float delta) {
    if (delta == 0.0F)
      return;
    if (runs_.empty() || vertex - (runs_.back().x + runs_.back().y) > longest_gap)
      runs_.emplace_back(vertex, 0);
    const std::uint32_t added = vertex + 1 - (runs_.back().x + runs_.back().y);
    runs_.back().y += added;
    deltas_.resize(deltas_.size() + added);
    deltas_.back() = delta;
  }

  void write(RecordWriter& record) const {
    record.array(runs_);
    record.scaled<std::int16_t>(deltas_);
  }

private:
  /// A run goes on through this many zeros, which cost less than starting another.
  static constexpr std::size_t longest_gap = 24;

  std::vector<glm::uvec2> runs_; ///< The first vertex, and the count.
  std::vector<float> deltas_;
};

} // namespace gloam
