#include "collada/clips.hpp"

#include "collada/channel.hpp"
#include "collada/nodes.hpp"
#include "sampling.hpp"
#include "tokens.hpp"

#include <algorithm>
#include <cmath>

namespace gloam::importing::collada {
namespace {

/// COLLADA states no frame rate.
constexpr double frame_rate = 30.0;

struct ClipChannels {
  std::string name{};
  double start = 0.0;
  double end = 0.0; ///< The last key's time, unless it is after `start`.
  std::map<Element, std::vector<AnimationChannel>> by_target{};
};

void collect_channels(const File& file, Element animation, ClipChannels& clip, Context& context) {
  for (const Element child : animation.children())
    if (is_a(child, "animation"))
      collect_channels(file, child, clip, context);
    else if (auto channel = is_a(child, "channel") ? AnimationChannel::read(file, child, context)
                                                   : std::nullopt)
      clip.by_target[channel->target()].push_back(std::move(*channel));
}

bool drives_a_number_twice(const ClipChannels& clip) {
  std::set<std::pair<Element, std::size_t>> driven;
  for (const auto& [target, channels] : clip.by_target)
    for (const AnimationChannel& channel : channels)
      if (!driven.emplace(target, channel.first_number()).second)
        return true;
  return false;
}

/// Without a list of clips all animations play at once, unless they are alternatives.
std::vector<ClipChannels> list_clips(const File& file, Context& context) {
  std::vector<ClipChannels> clips;
  for (const Element clip : file.all("animation_clip")) {
    const auto time = [&](const char* name) {
      const double seconds = to_number(clip.attribute(name).value()).value_or(0.0);
      return std::isfinite(seconds) ? seconds : 0.0;
    };
    clips.push_back({display_name(clip), time("start"), time("end")});
    for (const Element instance : clip.children("instance_animation"))
      collect_channels(file, file.follow(instance, "url"), clips.back(), context);
  }
  if (!clips.empty())
    return clips;
  ClipChannels whole{"animation"};
  for (const Element library : file.all("library_animations"))
    collect_channels(file, library, whole, context);
  if (!drives_a_number_twice(whole))
    return {whole};
  for (const Element library : file.all("library_animations"))
    for (const Element animation : library.children("animation"))
      collect_channels(file, animation, clips.emplace_back(ClipChannels{display_name(animation)}),
                       context);
  return clips;
}

class ClipSampler {
public:
  ClipSampler(const File& file, const ClipChannels& channels, Context& context)
      : file_(file), channels_(channels), context_(context), clip_{.name = channels.name},
        end_(channels.end) {
    if (!(channels.end > channels.start))
      for (const auto& [target, list] : channels.by_target)
        for (const AnimationChannel& channel : list)
          end_ = std::max(end_, channel.last_time());
  }

  void add_transform(std::size_t node, Element element) {
    const std::vector<Element> targets(element.begin(), element.end());
    const std::vector<double> times = sample_times(targets);
    if (times.empty())
      return;
    context_.charge(times.size(), sizeof(Transform), "clips");
    std::vector<Transform> transforms;
    transforms.reserve(times.size());
    for (const double time : times)
      transforms.push_back(decompose(local_matrix(
          element, [&](Element target) { return animated(target, numbers_in(target), time); })));
    add_transform_channels(node, times, transforms, clip_);
  }

  void add_weights(std::size_t node, std::span<const WeightAddress> addresses) {
    std::vector<Element> sources;
    for (const WeightAddress& address : addresses)
      if (address.item == 0)
        sources.push_back(address.source);
    const std::vector<double> times = sample_times(sources);
    if (times.empty())
      return;
    context_.charge(addresses.size() * times.size(), sizeof(double), "clips");
    std::vector<float> weights;
    std::vector<double> numbers;
    for (const double time : times)
      for (const auto& [source, item] : addresses) {
        if (item == 0)
          numbers = animated(source, file_.table(source).values, time);
        weights.push_back(item < numbers.size() ? static_cast<float>(numbers[item]) : 0.0F);
      }
    add_channel(node, Property::weights, times, weights, clip_);
  }

  [[nodiscard]] Clip& clip() { return clip_; }

private:
  [[nodiscard]] std::span<const AnimationChannel> channels_of(Element target) const {
    const auto found = channels_.by_target.find(target);
    return found != channels_.by_target.end() ? found->second : std::span<const AnimationChannel>();
  }

  [[nodiscard]] std::vector<double> animated(Element target, std::vector<double> numbers,
                                             double time) const {
    for (const AnimationChannel& channel : channels_of(target))
      channel.apply(time, numbers);
    return numbers;
  }

  /// Empty if none of `targets` is animated.
  [[nodiscard]] std::vector<double> sample_times(std::span<const Element> targets) const {
    std::vector<double> times;
    bool needs_frames = false;
    for (const Element target : targets)
      for (const AnimationChannel& channel : channels_of(target)) {
        channel.add_key_times(times);
        needs_frames = needs_frames || channel.needs_frames();
      }
    if (times.empty())
      return times;
    if (const auto [first, last] = std::ranges::minmax(times); needs_frames)
      add_frame_times(std::max(first, channels_.start), std::min(last, end_), frame_rate, times);
    return distinct_times(std::move(times), channels_.start, end_);
  }

  const File& file_;
  const ClipChannels& channels_;
  Context& context_;
  Clip clip_;
  double end_;
};

} // namespace

void add_clips(const File& file, std::span<const Element> nodes,
               std::span<const std::vector<WeightAddress>> weights, Source& source,
               Context& context) {
  for (const ClipChannels& channels : list_clips(file, context)) {
    ClipSampler sampler(file, channels, context);
    for (std::size_t node = 1; node < nodes.size(); ++node) {
      sampler.add_transform(node, nodes[node]);
      if (const auto mesh = source.scene.nodes[node].mesh)
        sampler.add_weights(node, weights[*mesh]);
    }
    if (!sampler.clip().channels.empty())
      source.scene.clips.push_back(std::move(sampler.clip()));
  }
}

} // namespace gloam::importing::collada
