// Biovision Hierarchy: a tree of joints with offsets, and then a line of numbers for each frame.
#include "formats/formats.hpp"

#include "sampling.hpp"
#include "tokens.hpp"

#include <cmath>

namespace gloam::importing {
namespace {

struct BvhChannel {
  std::size_t node = 0;
  int axis = 0;
  bool is_rotation = false;
};

class BvhParser {
public:
  BvhParser(std::string_view text, Context& context)
      : text_(text), rest_(text), context_(context), source_(make_source("BVH")) {}

  Source run() && {
    expect("hierarchy");
    read_hierarchy();
    read_frames();
    return std::move(source_);
  }

private:
  [[noreturn]] void refuse(std::string_view wanted, std::string_view found) const {
    std::size_t line = 0;
    for (auto before = text_.substr(0, text_.size() - rest_.size()); !before.empty(); ++line)
      static_cast<void>(next_line(before));
    fail(ErrorKind::malformed, "line {}: expected {}, but found {}", line, wanted,
         found.empty() ? "the end" : fmt::format("'{:.40}'", found));
  }

  /// In lower case, and without the colon that some keywords have.
  std::string keyword() {
    std::string word = lower_case(next_token(rest_));
    if (word.ends_with(':'))
      word.pop_back();
    else if (std::string_view after = rest_; next_token(after) == ":")
      rest_ = after;
    return word;
  }

  void expect(std::string_view wanted) {
    if (const std::string found = keyword(); found != wanted)
      refuse(fmt::format("'{}'", wanted), found);
  }

  [[nodiscard]] double number_of(std::string_view token) const {
    const std::optional<double> value = to_number(token);
    if (!value || !(std::abs(*value) < 1e12))
      refuse("a number", token);
    return *value;
  }

  std::size_t count(std::string_view what, double most) {
    const std::string_view token = next_token(rest_);
    const double value = number_of(token);
    if (value < 0.0 || value > most || value != std::floor(value))
      refuse(fmt::format("a count of {} up to the limit of {}", what, most), token);
    return static_cast<std::size_t>(value);
  }

  /// A name may have spaces, and ends at the brace.
  std::string name_before_brace() {
    const std::size_t brace = rest_.find('{');
    std::string_view before = trimmed(rest_.substr(0, brace));
    const std::string_view name = next_line(before);
    if (brace == std::string_view::npos || !trimmed(before).empty())
      refuse("a name and '{'", next_token(before));
    rest_.remove_prefix(brace + 1);
    return std::string(name);
  }

  void read_channels(std::size_t node) {
    for (std::size_t left = count("channels", 6); left > 0; --left) {
      const std::string name = keyword();
      if (name.empty() || name[0] < 'x' || name[0] > 'z' ||
          (name.substr(1) != "position" && name.substr(1) != "rotation"))
        refuse("a channel such as Xposition or Zrotation", name);
      channels_.push_back({node, name[0] - 'x', name[1] == 'r'});
    }
  }

  void read_hierarchy() {
    std::vector<Node>& nodes = source_.scene.nodes;
    std::vector<std::size_t> open{0};
    for (std::string word = keyword(); word != "motion" || open.size() > 1; word = keyword()) {
      if (word == "root" || word == "joint" || word == "end") {
        const std::string name = name_before_brace();
        context_.count_node(nodes.size(), open.size() + 1);
        open.push_back(add_child(source_.scene, open.back(),
                                 {word == "end" ? nodes[open.back()].name + "_end" : name}));
      } else if (open.size() == 1) {
        refuse("ROOT or MOTION", word);
      } else if (word == "offset") {
        for (int axis = 0; axis < 3; ++axis)
          nodes[open.back()].translation[axis] = number_of(next_token(rest_));
      } else if (word == "channels") {
        read_channels(open.back());
      } else if (word == "}") {
        open.pop_back();
      } else {
        refuse("JOINT, OFFSET, CHANNELS or '}'", word);
      }
    }
  }

  /// A position replaces the offset. Rotations apply in the order of their channels, outermost
  /// first.
  void read_frame(std::string_view line, std::vector<std::vector<Transform>>& tracks) const {
    const std::vector<std::string_view> tokens = split_tokens(line);
    if (tokens.size() != channels_.size())
      refuse(fmt::format("a frame of {} numbers", channels_.size()), std::to_string(tokens.size()));
    context_.charge(tracks.size(), sizeof(Transform), "frames");
    for (std::size_t node = 0; node < tracks.size(); ++node)
      tracks[node].push_back({source_.scene.nodes[node].translation});
    for (std::size_t index = 0; index < tokens.size(); ++index) {
      const auto [node, axis, is_rotation] = channels_[index];
      const double value = number_of(tokens[index]);
      if (is_rotation)
        tracks[node].back().rotation *= glm::angleAxis(glm::radians(value), glm::dmat3(1.0)[axis]);
      else
        tracks[node].back().translation[axis] = value;
    }
  }

  void read_frames() {
    expect("frames");
    const std::size_t frames = count("frames", max_frames);
    expect("frame");
    expect("time");
    const std::string_view token = next_token(rest_);
    const double interval = number_of(token);
    if (interval < 1e-5 || interval > 1e3)
      refuse("the seconds from one frame to the next", token);
    std::set<std::size_t> nodes;
    for (const BvhChannel& channel : channels_)
      nodes.insert(channel.node);
    std::vector<std::vector<Transform>> tracks(source_.scene.nodes.size());
    std::vector<double> times;
    while (!rest_.empty()) {
      if (const std::string_view line = next_line(rest_); !line.empty()) {
        read_frame(line, tracks);
        times.push_back(interval * times.size());
      }
    }
    if (times.empty())
      fail(ErrorKind::malformed, "it has no frames");
    if (times.size() != frames)
      context_.warn("it states {} frames, but has {}", frames, times.size());
    Clip& clip = source_.scene.clips.emplace_back(Clip{context_.model_name()});
    for (const std::size_t node : nodes)
      add_transform_channels(node, times, tracks[node], clip);
  }

  std::string_view text_;
  std::string_view rest_;
  Context& context_;
  Source source_;
  std::vector<BvhChannel> channels_;
};

} // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): all readers have one signature.
Source read_bvh(std::string file, Context& context) {
  const std::string text = context.decode(file);
  return BvhParser(text, context).run();
}

} // namespace gloam::importing
