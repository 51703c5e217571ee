#pragma once

#include "collada/file.hpp"

namespace gloam::importing::collada {

/// A <channel> with its sampler: keys for some of the numbers of one element.
class AnimationChannel {
public:
  /// Nothing, if it animates neither a transform nor morph weights. Warns if the motion is lost.
  [[nodiscard]] static std::optional<AnimationChannel> read(const File& file, Element channel,
                                                            Context& context);

  /// A transform element of a node, or the <source> of a morph's weights.
  [[nodiscard]] Element target() const { return target_; }
  [[nodiscard]] std::size_t first_number() const { return first_number_; }
  [[nodiscard]] double last_time() const { return times_->values.back(); }

  /// Whether linear keys at its own key times would miss what it does between them.
  [[nodiscard]] bool needs_frames() const;

  void add_key_times(std::vector<double>& times) const;

  /// Overwrites the animated ones among the target's numbers.
  void apply(double seconds, std::vector<double>& numbers) const;

private:
  enum class Kind { linear, step, bezier };

  void read_sampler(const File& file, Element sampler, Context& context);
  [[nodiscard]] double interpolate(std::int64_t key, std::size_t number, double seconds) const;

  Element target_;
  std::size_t first_number_ = 0;
  const Table* times_ = nullptr;
  const Table* values_ = nullptr;
  const Table* in_tangents_ = nullptr; ///< These two have a time and a value for each number.
  const Table* out_tangents_ = nullptr;
  std::vector<Kind> kinds_; ///< Of the segment after each key.
};

} // namespace gloam::importing::collada
