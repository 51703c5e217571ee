// Greedy polyline simplification (Visvalingam and Whyatt, 1993).
#include <baker/key_reduction.hpp>

#include <algorithm>
#include <cmath>
#include <queue>
#include <utility>

namespace gloam {
namespace {

/// The integral of the square of a line from `start` to `end`.
double square_of_line(double start, double end, double length) {
  return length * (start * start + start * end + end * end) / 3;
}

} // namespace

Curve::Curve(std::span<const float> times, std::vector<float> values)
    : times_(times), values_(std::move(values)), sums_(times.size()) {
  for (std::uint32_t time = 1; time < times.size(); ++time) {
    const double start = values_[time - 1];
    const double end = values_[time];
    const double step = length(time - 1, time);
    const double area = step * (start + end) / 2;
    const Integrals& before = sums_[time - 1];
    sums_[time] = {before.value + area,
                   before.moment + area * times[time - 1] + step * step * (start + 2 * end) / 6,
                   before.square + square_of_line(start, end, step)};
  }
}

double Curve::length(std::uint32_t from, std::uint32_t to) const {
  return std::abs(double{times_[to]} - times_[from]);
}

double Curve::under_ramp(std::uint32_t peak, std::uint32_t foot) const {
  if (peak + 1 == foot || foot + 1 == peak) // Prefix sums lose precision on a short interval.
    return length(peak, foot) * (2.0 * values_[peak] + values_[foot]) / 6;
  const double value = sums_[peak].value - sums_[foot].value;
  return (sums_[peak].moment - sums_[foot].moment - times_[foot] * value) / length(peak, foot);
}

double Curve::error_of_line(std::uint32_t from, std::uint32_t to) const {
  const double product = values_[from] * under_ramp(from, to) + values_[to] * under_ramp(to, from);
  return sums_[to].square - sums_[from].square - 2 * product +
         square_of_line(values_[from], values_[to], length(from, to));
}

std::vector<Curve::Cut> Curve::cuts() const {
  struct Link {
    std::uint32_t before = 0;
    std::uint32_t after = 0;
    double error = 0.0; ///< Infinite once the key is cut.
  };
  using Candidate = std::pair<double, std::uint32_t>;
  const auto last = static_cast<std::uint32_t>(times_.size() - 1);
  std::vector<Link> links(times_.size());
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> candidates;
  const auto push_candidate = [&](std::uint32_t time) {
    if (time == 0 || time == last)
      return;
    auto& [before, after, error] = links[time];
    error = error_of_line(before, after) - error_of_line(before, time) - error_of_line(time, after);
    candidates.emplace(error, time);
  };
  // A key inside a constant run costs nothing to cut, and most keys are such.
  std::vector<Cut> cuts;
  for (std::uint32_t time = 1, before = 0; time <= last; ++time) {
    if (time < last && values_[time - 1] == values_[time] && values_[time] == values_[time + 1]) {
      cuts.push_back({time, 0.0, 0.0});
      continue;
    }
    links[before].after = time;
    links[time].before = before;
    push_candidate(std::exchange(before, time));
  }

  double limit = 0.0;
  while (!candidates.empty()) {
    const auto [error, time] = candidates.top();
    candidates.pop();
    Link& link = links[time];
    if (error != link.error) // Stale: a neighbour was removed since.
      continue;
    cuts.push_back({time, error, limit = std::max(limit, error)});
    link.error = HUGE_VAL;
    links[link.before].after = link.after;
    links[link.after].before = link.before;
    push_candidate(link.before);
    push_candidate(link.after);
  }
  return cuts;
}

std::vector<ClipKey> Curve::reduced(double limit) const {
  if (sums_.back().square <= 2 * limit)
    return {};
  std::vector<bool> is_cut(times_.size());
  for (const Cut& cut : cuts())
    is_cut[cut.time] = cut.limit <= limit;
  std::vector<ClipKey> keys;
  for (std::uint32_t time = 0; time < times_.size(); ++time)
    if (!is_cut[time])
      keys.push_back({time, values_[time]});
  fit_values(keys);
  return keys;
}

// The normal equation of a key with adjacent intervals a and b is
//   (a previous + 2 (a + b) own + b next) / 6 = the integral of the value times its hat function.
// The diagonal is twice the sum of the rest, so each Gauss-Seidel sweep at least halves the error.
void Curve::fit_values(std::vector<ClipKey>& keys) const {
  for (int sweep = 0; sweep < 8; ++sweep) {
    for (std::size_t index = 1; index + 1 < keys.size(); ++index) {
      const ClipKey& previous = keys[index - 1];
      const ClipKey& next = keys[index + 1];
      const std::uint32_t time = keys[index].time;
      const double a = length(previous.time, time);
      const double b = length(time, next.time);
      const double integral = under_ramp(time, previous.time) + under_ramp(time, next.time);
      keys[index].value =
          static_cast<float>((6 * integral - a * previous.value - b * next.value) / (2 * (a + b)));
    }
  }
}

} // namespace gloam
