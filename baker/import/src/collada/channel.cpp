#include "collada/channel.hpp"

#include "sampling.hpp"
#include "tokens.hpp"

#include <algorithm>
#include <cmath>

namespace gloam::importing::collada {
namespace {

/// Which of an element's numbers a selector such as ".ANGLE", "(2)" or "(3)(0)" starts at.
std::optional<std::size_t> selected_number(std::string_view selector) {
  if (selector.empty() || selector == ".X")
    return 0;
  if (selector == ".Y" || selector == ".Z")
    return selector == ".Y" ? 1 : 2;
  if (selector == ".ANGLE")
    return 3;
  std::size_t number = 0;
  for (const std::size_t step : {1, 4}) { // Exporters write a matrix's column first.
    const std::size_t close = selector.find(')');
    if (!selector.starts_with('(') || close == std::string_view::npos)
      break;
    const std::int64_t index = to_integer(selector.substr(1, close - 1)).value_or(-1);
    if (index < 0 || index > INT32_MAX)
      break;
    number += step * static_cast<std::size_t>(index);
    selector.remove_prefix(close + 1);
  }
  return selector.empty() ? std::optional(number) : std::nullopt;
}

/// Removes "id/sid/sid" from `address`, and returns that element, or the last that exists of them.
/// Ids and sids may hold dots, so the selector is cut off only if the whole is not found.
Element resolve_path(const File& file, std::string_view& address) {
  Element element;
  do {
    const std::string_view rest = address.substr(element.empty() ? 0 : 1);
    const auto find = [&](std::string_view name) {
      return element.empty() ? file.find(name) : descendant_with_sid(element, name);
    };
    std::string_view name = rest.substr(0, rest.find_first_of("/("));
    if (find(name).empty())
      name = name.substr(0, name.rfind('.'));
    if (find(name).empty())
      break;
    element = find(name);
    address = rest.substr(name.size());
  } while (address.starts_with('/'));
  return element;
}

} // namespace

std::optional<AnimationChannel> AnimationChannel::read(const File& file, Element channel,
                                                       Context& context) {
  std::string_view address = channel.attribute("target").value();
  AnimationChannel result;
  Element& target = result.target_;
  target = resolve_path(file, address);
  if (is_a(target, "float_array"))
    target = target.parent();
  const auto first = selected_number(address);
  const bool is_motion =
      (is_a(target.parent(), "node") && !is_a(target, "node")) || is_a(target.parent(), "morph");
  if (!is_motion || !first) {
    // Materials, cameras and lights are animated to no effect on the geometry.
    const Table& values = file.table(file.input_of(file.follow(channel, "source"), "OUTPUT"));
    const bool varies =
        std::ranges::adjacent_find(values.values, std::not_equal_to{}) != values.values.end();
    if (varies &&
        (is_motion || target.empty() || is_a(target, "node") || is_a(target, "visibility")))
      context.warn("the animation of '{}' is left out", channel.attribute("target").value());
    return std::nullopt;
  }
  result.first_number_ = is_a(target, "skew") && address == ".ANGLE" ? 0 : *first;
  result.read_sampler(file, file.follow(channel, "source"), context);
  return result.times_->count > 0 ? std::optional(std::move(result)) : std::nullopt;
}

void AnimationChannel::read_sampler(const File& file, Element sampler, Context& context) {
  const auto input = [&](const char* semantic) {
    return &file.table(file.input_of(sampler, semantic));
  };
  times_ = input("INPUT");
  values_ = input("OUTPUT");
  in_tangents_ = input("IN_TANGENT");
  out_tangents_ = input("OUT_TANGENT");
  const std::vector<double>& times = times_->values;
  if (times.size() != times_->count || times.size() != values_->count ||
      !std::ranges::all_of(times, [](double time) { return std::isfinite(time); }) ||
      !std::ranges::is_sorted(times))
    fail(ErrorKind::malformed, "sampler '{}' has not one value for each time, in order",
         display_name(sampler));

  const auto fits = [&](const Table* tangents) {
    return tangents->count == values_->count && tangents->width == 2 * values_->width;
  };
  for (const std::string_view name : names_in(file.input_of(sampler, "INTERPOLATION"))) {
    const bool is_bezier = name == "BEZIER" && fits(in_tangents_) && fits(out_tangents_);
    kinds_.push_back(is_bezier ? Kind::bezier : (name == "STEP" ? Kind::step : Kind::linear));
    if (kinds_.back() == Kind::linear && name != "LINEAR")
      context.warn("some {:.20} keys are joined by lines; export with the animation sampled", name);
  }
  kinds_.resize(times.size(), kinds_.empty() ? Kind::linear : kinds_.back());
  for (const char* field : {"pre_behavior", "post_behavior", "pre_infinity", "post_infinity"}) {
    const std::string_view mode = sampler.attribute(field).as_string(
        descendant_named(file.input_of(sampler, "INPUT"), field).child_value());
    if (!mode.empty() && mode != "CONSTANT" && mode != "UNDEFINED")
      context.warn(
          "curves hold their end values, and do not repeat; export with the animation sampled");
  }
}

bool AnimationChannel::needs_frames() const {
  return is_a(target_, "rotate") || std::ranges::count(kinds_, Kind::bezier) > 0;
}

void AnimationChannel::add_key_times(std::vector<double>& times) const {
  for (std::size_t key = 0; key < kinds_.size(); ++key) {
    times.push_back(times_->values[key]);
    if (key > 0 && kinds_[key - 1] == Kind::step)
      times.push_back(times_->values[key] - step_duration);
  }
}

double AnimationChannel::interpolate(std::int64_t key, std::size_t number, double seconds) const {
  const double start = times_->values[key];
  const double from = values_->at(key)[number];
  if (seconds <= start || key + 1 == std::ssize(kinds_) || kinds_[key] == Kind::step)
    return from;
  const double span = times_->values[key + 1] - start;
  const double to = values_->at(key + 1)[number];
  if (kinds_[key] == Kind::linear)
    return glm::mix(from, to, (seconds - start) / span);
  const auto out = out_tangents_->at(key).subspan(2 * number);
  const auto in = in_tangents_->at(key + 1).subspan(2 * number);
  return evaluate_bezier({from, out[1], in[1], to}, (out[0] - start) / span, (in[0] - start) / span,
                         (seconds - start) / span);
}

void AnimationChannel::apply(double seconds, std::vector<double>& numbers) const {
  const std::vector<double>& times = times_->values;
  const std::int64_t key =
      std::max<std::int64_t>(std::ranges::upper_bound(times, seconds) - times.begin() - 1, 0);
  for (std::size_t i = 0; i < values_->width && first_number_ + i < numbers.size(); ++i)
    numbers[first_number_ + i] = interpolate(key, i, seconds);
}

} // namespace gloam::importing::collada
