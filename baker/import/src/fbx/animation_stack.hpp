#pragma once

#include "context.hpp"
#include "fbx/curve.hpp"
#include "fbx/objects.hpp"

#include <array>
#include <optional>

namespace gloam::importing::fbx {

/// The curves of one animation stack that move models and blend shapes.
class AnimationStack {
public:
  /// A take in which nothing moves.
  AnimationStack() = default;
  AnimationStack(const Objects& objects, const Record& stack, bool from_text, Context& context);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool animates(const Record& object, std::string_view property) const;

  /// A property's value, which is in x if it is one number.
  [[nodiscard]] glm::dvec3 value(const Record& object, std::string_view property, glm::dvec3 rest,
                                 double seconds) const;

  /// The take's start and end, and every key and frame between, ascending. Empty without curves.
  [[nodiscard]] const std::vector<double>& sample_times() const { return sample_times_; }

private:
  struct Track {
    std::optional<double> constant{};
    std::optional<Curve> curve{};
  };
  using Tracks = std::array<Track, 3>;

  [[nodiscard]] static Tracks read_tracks(const Objects& objects, const Record& curve_node,
                                          bool from_text);
  void choose_sample_times(const Record& stack, double frame_rate);

  std::string name_;
  std::map<std::pair<const Record*, std::string_view>, Tracks> tracks_;
  std::vector<double> sample_times_;
};

} // namespace gloam::importing::fbx
