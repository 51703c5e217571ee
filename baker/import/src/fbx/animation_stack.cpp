#include "fbx/animation_stack.hpp"

#include "sampling.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace gloam::importing::fbx {
namespace {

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

bool is_played(const Record& object, std::string_view property) {
  const auto is_its_shape = [&](const Record& child) {
    return child.name == "Shape" && child.text() == property;
  };
  return property.starts_with("Lcl ") || property == "DeformPercent" ||
         (object.name == "AnimationLayer" && property == "Weight") ||
         std::ranges::any_of(object.children, is_its_shape);
}

/// Whether a curve node changes the visibility of a model, or another property of its transform.
bool is_lost_motion(const Objects& objects, const Record& curve_node, const Objects::Link& target) {
  const auto varies = [](const Objects::Link& link) {
    const std::vector<double>& values = (*link.object)["KeyValueFloat"].array;
    return std::ranges::adjacent_find(values, std::not_equal_to{}) != values.end();
  };
  constexpr std::array<std::string_view, 6> prefixes{"Visibility", "Rotation", "Scaling",
                                                     "PreRot",     "PostRot",  "Geometric"};
  return target.object->name == "Model" &&
         std::ranges::any_of(prefixes,
                             [&](auto text) { return target.property.starts_with(text); }) &&
         std::ranges::any_of(objects.links_to(curve_node), varies);
}

bool is_muted(const Record& layer) {
  return std::ranges::any_of(std::array{"Mute", "MutedForSolo", "MutedByParent"},
                             [&](auto name) { return number_property(layer, name, 0.0) != 0.0; });
}

/// Keeps the sign of a mirroring scale.
glm::dvec3 scale_to_power(const glm::dvec3& scale, double exponent) {
  return exponent > 0.0 ? glm::sign(scale) * glm::pow(glm::abs(scale), glm::dvec3(exponent))
                        : glm::dvec3(1.0);
}

} // namespace

AnimationStack::AnimationStack(const Objects& objects, const Record& stack,
                               const CurveEncoding& encoding, Context& context)
    : name_(name_of(stack)) {
  const auto layers = objects.children(stack, "AnimationLayer");
  for (const Record* layer : layers) {
    if (is_muted(*layer))
      continue;
    add_layer(*layer, layer == layers[0], context);
    for (const Record* curve_node : objects.children(*layer, "AnimationCurveNode"))
      for (const Objects::Link& target : objects.links_from(*curve_node))
        if (is_played(*target.object, target.property))
          add_track(objects, *curve_node, target, encoding);
        else if (is_lost_motion(objects, *curve_node, target))
          context.warn("clip '{}' animates {}, which keeps its rest value", name_, target.property);
  }
  choose_sample_times(number_property(stack, "LocalStart", 0.0) / encoding.ticks_per_second,
                      number_property(stack, "LocalStop", 0.0) / encoding.ticks_per_second,
                      frame_rate_of(objects.root()["GlobalSettings"]), context);
}

void AnimationStack::add_layer(const Record& record, bool is_base, Context& context) {
  // FbxAnimLayer's blend modes are additive, override, and override with passthrough.
  using enum Layer::Blend;
  const double mode = number_property(record, "BlendMode", 0.0);
  const Layer::Blend blend = mode == 0.0 ? additive : (mode == 2.0 ? mix : replace);
  const Layer& layer = layers_.emplace_back(
      Layer{&record, is_base ? base : blend, number_property(record, "Weight", 100.0),
            number_property(record, "RotationAccumulationMode", 0.0) == 0.0,
            number_property(record, "ScaleAccumulationMode", 0.0) == 0.0});
  if (number_property(record, "Solo", 0.0) != 0.0 ||
      ((layer.blend == base || layer.blend == replace) && layer.percent != 100.0))
    context.warn("clip '{}' ignores the solo switch or the weight of layer '{}'; export with the "
                 "animation baked",
                 name_, name_of(record));
}

void AnimationStack::add_track(const Objects& objects, const Record& curve_node,
                               const Objects::Link& target, const CurveEncoding& encoding) {
  Track track{.layer = layers_.size() - 1};
  const std::string scalar = fmt::format("d|{}", target.property);
  for (const auto& [component, axis] :
       {std::pair{"d|X", 0}, {"d|Y", 1}, {"d|Z", 2}, {scalar.c_str(), 0}}) {
    if (const double constant = number_property(curve_node, component, NAN); !std::isnan(constant))
      track.constants.at(axis) = constant;
    for (const auto& [curve, property] : objects.links_to(curve_node))
      if (property == component && !(*curve)["KeyTime"].array.empty())
        track.curves.at(axis).emplace(*curve, encoding);
  }
  std::vector<Track>& tracks = tracks_[{target.object, target.property}];
  if (tracks.empty() || tracks.back().layer != track.layer)
    tracks.push_back(std::move(track));
}

void AnimationStack::choose_sample_times(double start, double end, double frame_rate,
                                         Context& context) {
  std::vector<const Curve*> curves;
  for (const auto& [target, tracks] : tracks_)
    for (const Track& track : tracks)
      for (const std::optional<Curve>& curve : track.curves)
        if (curve)
          curves.push_back(&*curve);
  if (curves.empty())
    return;
  const double first_key = std::ranges::min(curves, {}, &Curve::first_time)->first_time();
  const double last_key = std::ranges::max(curves, {}, &Curve::last_time)->last_time();
  if (!(start < end)) {
    start = first_key;
    end = last_key;
  }
  std::vector<double> times;
  if (std::ranges::any_of(curves, &Curve::extrapolates))
    add_frame_times(start, end, frame_rate, times);
  else
    add_frame_times(std::max(start, first_key), std::min(end, last_key), frame_rate, times);
  for (const Curve* curve : curves) {
    const std::size_t known = times.size();
    curve->add_key_times(start, end, times);
    context.charge(times.size() - known, sizeof(double), "clips");
  }
  sample_times_ = distinct_times(std::move(times), start, end);
}

bool AnimationStack::animates(const Record& object, std::string_view property) const {
  return tracks_.contains({&object, property});
}

glm::dvec3 AnimationStack::Track::at(double seconds, glm::dvec3 otherwise) const {
  for (int axis = 0; axis < 3; ++axis)
    otherwise[axis] = curves.at(axis) ? curves.at(axis)->at(seconds)
                                      : constants.at(axis).value_or(otherwise[axis]);
  return otherwise;
}

double AnimationStack::weight_of(const Layer& layer, double seconds) const {
  const auto found = tracks_.find({layer.record, "Weight"});
  const glm::dvec3 rest(layer.percent);
  return std::clamp((found != tracks_.end() ? found->second[0].at(seconds, rest) : rest).x / 100.0,
                    0.0, 1.0);
}

glm::dvec3 AnimationStack::value(const Record& object, std::string_view property, glm::dvec3 rest,
                                 double seconds, RotationOrder order) const {
  const auto found = tracks_.find({&object, property});
  if (found == tracks_.end())
    return rest;
  glm::dvec3 result = rest;
  for (const Track& track : found->second) {
    const Layer& layer = layers_[track.layer];
    if (layer.blend == Layer::Blend::base || layer.blend == Layer::Blend::replace) {
      result = track.at(seconds, result);
      continue;
    }
    const bool adds = layer.blend == Layer::Blend::additive;
    const bool multiplies = layer.multiplies_scales && property == "Lcl Scaling";
    const glm::dvec3 own = track.at(seconds, adds ? glm::dvec3(multiplies ? 1.0 : 0.0) : result);
    const double weight = weight_of(layer, seconds);
    const double kept = adds ? 1.0 : 1.0 - weight;
    if (layer.composes_rotations && property == "Lcl Rotation") {
      const glm::dquat below = euler_rotation(result, order);
      const glm::dquat above = euler_rotation(own, order);
      result = euler_angles(glm::normalize(glm::slerp(below, adds ? below * above : above, weight)),
                            order);
    } else if (multiplies) {
      result = scale_to_power(result, kept) * scale_to_power(own, weight);
    } else {
      result = kept * result + weight * own;
    }
  }
  return result;
}

} // namespace gloam::importing::fbx
