// A node has one weights channel for all of its targets, so when it gains targets, its own curves
// and those that drive the gained ones on other nodes are merged onto one list of keys.
#include "gltf/append.hpp"
#include "gltf/bake.hpp"
#include "gltf/record.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace gloam::gltf {
namespace {

/// A curve at one time, with its slopes just before and just after, in units a second.
struct CurvePoint {
  double slope_before = 0.0;
  double value = 0.0;
  double slope_after = 0.0;
};

/// One target's weight on one node through a clip.
struct WeightCurve {
  const Channel* channel = nullptr; ///< Null if the weight stays at `constant`.
  std::size_t column = 0;
  std::size_t columns = 0;
  float constant = 0.0F;

  /// `part` is 0 for a cubic key's in-tangent, 1 for the value and 2 for the out-tangent.
  [[nodiscard]] double stored(std::size_t key, std::size_t part = 1) const {
    const bool cubic = channel->interpolation == Interpolation::cubic;
    return channel->values[(cubic ? 3 * key + part : key) * columns + column];
  }

  /// Value and slope at `time`, on the span that ends at key `next`.
  [[nodiscard]] std::pair<double, double> on_span(std::size_t next, double time) const {
    const std::vector<float>& times = channel->times;
    if (next == 0 || next == times.size() || channel->interpolation == Interpolation::step)
      return {stored(next == 0 ? 0 : next - 1), 0.0};
    const double length = double{times[next]} - times[next - 1];
    const double t = (time - times[next - 1]) / length;
    const double start = stored(next - 1);
    const double rise = stored(next) - start;
    if (channel->interpolation == Interpolation::linear)
      return {start + t * rise, rise / length};
    // The Hermite spline as start + b t + c t^2 + d t^3.
    const double b = length * stored(next - 1, 2);
    const double d = b + length * stored(next, 0) - 2.0 * rise;
    const double c = rise - b - d;
    return {start + t * (b + t * (c + t * d)), (b + t * (2.0 * c + 3.0 * t * d)) / length};
  }

  [[nodiscard]] CurvePoint at(float time) const {
    if (channel == nullptr)
      return {.value = constant};
    const auto [before, after] = std::ranges::equal_range(channel->times, time);
    const auto [value, slope] = on_span(after - channel->times.begin(), time);
    return {on_span(before - channel->times.begin(), time).second, value, slope};
  }
};

/// The curves that bear on one weight. At each key the one of largest magnitude holds, as in Pose.
using WeightColumn = std::vector<WeightCurve>;

/// The weights channel of each node that has one in a clip.
using WeightChannels = std::map<std::size_t, const Channel*>;

WeightCurve find_curve(const WeightChannels& channels, const Pose& defaults, std::size_t node,
                       std::size_t column) {
  const auto channel = channels.find(node);
  return {.channel = channel != channels.end() ? channel->second : nullptr,
          .column = column,
          .columns = defaults.node_weights[node].size(),
          .constant = defaults.node_weights[node][column]};
}

/// For each of Character::targets, its curves on the nodes that have it.
std::vector<WeightColumn> find_drivers(const Character& character, const WeightChannels& channels,
                                       const Pose& defaults) {
  std::vector<WeightColumn> drivers(character.targets.size());
  for (std::size_t node = 0; node < character.nodes.size(); ++node)
    for (std::size_t column = 0; column < defaults.node_weights[node].size(); ++column)
      drivers[character.meshes[*character.nodes[node].mesh].targets[column]].push_back(
          find_curve(channels, defaults, node, column));
  return drivers;
}

/// Every key of every curve, under the interpolation that can reproduce them all.
Channel merge_keys(const std::vector<WeightColumn>& columns) {
  std::set<const Channel*> sources;
  Channel merged{.property = Property::weights, .interpolation = Interpolation::step};
  for (const WeightColumn& column : columns)
    for (const WeightCurve& curve : column)
      if (curve.channel != nullptr) {
        sources.insert(curve.channel);
        merged.interpolation = std::max(merged.interpolation, curve.channel->interpolation);
      }
  std::set<float> times;
  for (const Channel* source : sources) {
    times.insert(source->times.begin(), source->times.end());
    // Among smooth curves, a step becomes a ramp that is one float wide.
    if (source->interpolation == Interpolation::step && merged.interpolation != Interpolation::step)
      for (const float time : std::span(source->times).subspan(1))
        times.insert(std::nextafter(time, source->times.front()));
  }
  merged.times.assign(times.begin(), times.end());
  return merged;
}

CurvePoint strongest_at(const WeightColumn& column, float time) {
  const auto strength = [](const CurvePoint& point) {
    return std::pair(std::abs(point.value),
                     std::abs(point.slope_before) + std::abs(point.slope_after));
  };
  CurvePoint strongest;
  for (const WeightCurve& curve : column)
    strongest = std::ranges::max(strongest, curve.at(time), {}, strength);
  return strongest;
}

Channel merge_columns(const std::vector<WeightColumn>& columns) {
  Channel merged = merge_keys(columns);
  std::vector parts{&CurvePoint::value};
  if (merged.interpolation == Interpolation::cubic)
    parts = {&CurvePoint::slope_before, &CurvePoint::value, &CurvePoint::slope_after};
  std::vector<CurvePoint> points(columns.size());
  constexpr double largest = std::numeric_limits<float>::max();
  for (const float time : merged.times) {
    for (std::size_t column = 0; column < columns.size(); ++column)
      points[column] = strongest_at(columns[column], time);
    for (const auto part : parts)
      for (const CurvePoint& point : points)
        merged.values.push_back(static_cast<float>(std::clamp(point.*part, -largest, largest)));
  }
  return merged;
}

void replace_weights_channel(std::size_t node, const Channel& keys, Json& animation, File& file) {
  const std::size_t sampler = append_sampler(file, keys, animation);
  mark_added(animation["samplers"][sampler]);
  bool had_channel = false;
  for (Json& channel : items_of(animation, "channels"))
    if (const Field target = Field(channel)["target"]; target["path"].text("") == "weights" &&
                                                       target["node"] &&
                                                       target["node"].integer() == node) {
      edit_record(channel)["ownSampler"] = channel["sampler"];
      channel["sampler"] = sampler;
      had_channel = true;
    }
  if (!had_channel) {
    Json channel{{"sampler", sampler}, {"target", {{"node", node}, {"path", "weights"}}}};
    mark_added(channel);
    animation["channels"].push_back(std::move(channel));
  }
}

} // namespace

void drive_gained_targets(const Character& character, const GainedTargets& gained, File& file) {
  const Pose defaults = make_pose(character);
  for (std::size_t node = 0; node < gained.size(); ++node)
    if (const std::vector<float>& own = character.nodes[node].weights;
        !own.empty() && !gained[node].empty())
      append_weights(own, own.size(), gained[node], defaults, file.json["nodes"][node]);
  for (std::size_t clip = 0; clip < character.clips.size(); ++clip) {
    WeightChannels channels;
    for (const Channel& channel : character.clips[clip].channels)
      if (channel.property == Property::weights)
        channels[channel.node] = &channel;
    const std::vector<WeightColumn> drivers = find_drivers(character, channels, defaults);
    for (std::size_t node = 0; node < gained.size(); ++node) {
      if (gained[node].empty())
        continue;
      std::vector<WeightColumn> columns;
      columns.reserve(defaults.node_weights[node].size() + gained[node].size());
      for (std::size_t column = 0; column < defaults.node_weights[node].size(); ++column)
        columns.push_back({find_curve(channels, defaults, node, column)});
      for (const std::size_t target : gained[node])
        columns.push_back(drivers[target]);
      if (const Channel merged = merge_columns(columns); !merged.times.empty())
        replace_weights_channel(node, merged, file.json["animations"][clip], file);
    }
  }
}

} // namespace gloam::gltf
