#include "fbx/animation_stack.hpp"

#include <algorithm>
#include <cmath>

namespace gloam::importing::fbx {
namespace {

constexpr double max_frames = 1e6;

double frame_rate_of(const Record& settings) {
  // By FbxTime::EMode; 0 where the mode gives no rate.
  constexpr std::array<double, 19> rates{0,  120, 100,  60,     50, 48, 30, 30,    29.97, 29.97,
                                         25, 24,  1000, 23.976, 0,  96, 72, 59.94, 119.88};
  const double mode = number_property(settings, "TimeMode", 0.0);
  double rate = mode >= 0.0 && mode < rates.size() ? rates[static_cast<std::size_t>(mode)] : 0.0;
  if (rate == 0.0)
    rate = number_property(settings, "CustomFrameRate", 0.0);
  return rate >= 1.0 ? std::min(rate, 120.0) : 30.0;
}

bool is_motion(std::string_view property) {
  return property.starts_with("Lcl ") || property == "DeformPercent";
}

} // namespace

AnimationStack::AnimationStack(const Objects& objects, const Record& stack, bool from_text,
                               Context& context)
    : name_(name_of(stack)) {
  for (const Record* layer : objects.children(stack, "AnimationLayer"))
    for (const Record* curve_node : objects.children(*layer, "AnimationCurveNode"))
      for (const auto& [object, property] : objects.links_from(*curve_node)) {
        if (!is_motion(property))
          continue;
        Tracks tracks = read_tracks(objects, *curve_node, from_text);
        if (!tracks_.try_emplace({object, property}, std::move(tracks)).second)
          context.warn("clip '{}' blends animation layers, and only the lowest that moves each "
                       "thing is used; export with the animation baked",
                       name_);
      }
  choose_sample_times(stack, frame_rate_of(objects.root()["GlobalSettings"]));
}

AnimationStack::Tracks AnimationStack::read_tracks(const Objects& objects, const Record& curve_node,
                                                   bool from_text) {
  Tracks tracks;
  for (const auto& [component, axis] :
       {std::pair{"d|X", 0}, {"d|Y", 1}, {"d|Z", 2}, {"d|DeformPercent", 0}}) {
    if (const double constant = number_property(curve_node, component, NAN); !std::isnan(constant))
      tracks.at(axis).constant = constant;
    for (const auto& [curve, property] : objects.links_to(curve_node))
      if (property == component && !(*curve)["KeyTime"].array.empty())
        tracks.at(axis).curve.emplace(*curve, from_text);
  }
  return tracks;
}

void AnimationStack::choose_sample_times(const Record& stack, double frame_rate) {
  std::vector<double> times;
  for (const auto& [animated, tracks] : tracks_)
    for (const Track& track : tracks)
      if (track.curve)
        track.curve->add_key_times(times);
  if (times.empty())
    return;
  const auto [first_key, last_key] = std::ranges::minmax(times);
  double start = number_property(stack, "LocalStart", 0.0) / ticks_per_second;
  double end = number_property(stack, "LocalStop", 0.0) / ticks_per_second;
  if (!(start < end)) {
    start = first_key;
    end = last_key;
  }

  const double first_frame = std::ceil(std::max(start, first_key) * frame_rate);
  const double frames = std::min(end, last_key) * frame_rate - first_frame;
  if (!(frames < max_frames))
    fail(ErrorKind::limit, "clip '{}' is longer than the limit of {} frames", name_, max_frames);
  for (int frame = 0; frame <= frames; ++frame)
    times.push_back((first_frame + frame) / frame_rate);
  times.push_back(end);
  std::ranges::sort(times);

  // Exporters round a frame's time in their own ways, and glTF holds times as floats.
  sample_times_ = {start};
  for (const double time : times)
    if (time <= end && time - sample_times_.back() > std::max(1e-4, (time - start) * 1e-6))
      sample_times_.push_back(time);
}

bool AnimationStack::animates(const Record& object, std::string_view property) const {
  return tracks_.contains({&object, property});
}

glm::dvec3 AnimationStack::value(const Record& object, std::string_view property, glm::dvec3 rest,
                                 double seconds) const {
  if (const auto found = tracks_.find({&object, property}); found != tracks_.end())
    for (int axis = 0; axis < 3; ++axis) {
      const auto& [constant, curve] = found->second.at(axis);
      rest[axis] = curve ? curve->at(seconds) : constant.value_or(rest[axis]);
    }
  return rest;
}

} // namespace gloam::importing::fbx
