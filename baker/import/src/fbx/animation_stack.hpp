#pragma once

#include "context.hpp"
#include "fbx/curve.hpp"
#include "fbx/euler.hpp"
#include "fbx/objects.hpp"

#include <array>
#include <optional>

namespace gloam::importing::fbx {

/// One clip: the layers of curves that animate models and blend shapes.
class AnimationStack {
public:
  /// A stack in which nothing moves.
  AnimationStack() = default;
  AnimationStack(const Objects& objects, const Record& stack, const CurveEncoding& encoding,
                 Context& context);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool animates(const Record& object, std::string_view property) const;

  /// A property's value with all layers blended. A single number is in x.
  [[nodiscard]] glm::dvec3 value(const Record& object, std::string_view property, glm::dvec3 rest,
                                 double seconds, RotationOrder order = {}) const;

  /// The stack's start and end, and every key and frame between, ascending. Empty without curves.
  [[nodiscard]] const std::vector<double>& sample_times() const { return sample_times_; }

private:
  struct Layer {
    enum class Blend { base, additive, replace, mix };

    const Record* record = nullptr;
    Blend blend = Blend::base;
    double percent = 100.0;
    bool composes_rotations = true; ///< As quaternions, and not angle by angle.
    bool multiplies_scales = true;
  };

  /// One layer's animation of one property.
  struct Track {
    std::size_t layer = 0;
    std::array<std::optional<double>, 3> constants{};
    std::array<std::optional<Curve>, 3> curves{};

    /// `otherwise` gives the components that it lacks.
    [[nodiscard]] glm::dvec3 at(double seconds, glm::dvec3 otherwise) const;
  };

  void add_layer(const Record& record, bool is_base, Context& context);
  void add_track(const Objects& objects, const Record& curve_node, const Objects::Link& target,
                 const CurveEncoding& encoding);
  void choose_sample_times(double start, double end, double frame_rate, Context& context);
  [[nodiscard]] double weight_of(const Layer& layer, double seconds) const;

  std::string name_;
  std::vector<Layer> layers_;
  /// From the lowest layer up.
  std::map<std::pair<const Record*, std::string_view>, std::vector<Track>> tracks_;
  std::vector<double> sample_times_;
};

} // namespace gloam::importing::fbx
