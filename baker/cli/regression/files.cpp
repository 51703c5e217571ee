#include "regression/files.hpp"

#include "gloam_file.hpp"
#include "input.hpp"
#include "regression/baseline.hpp"
#include "regression/causes_model.hpp"
#include "regression/drawn.hpp"
#include "regression/poses.hpp"
#include "scene_settings.hpp"

#include <internal/surface_visibility.hpp>
#include <program/run.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <list>
#include <set>

namespace gloam::cli {
namespace {

/// Points over all poses, and the bounds for one pose.
constexpr std::size_t compared_points = 250'000;
constexpr std::size_t min_compared_points = 2'000;
constexpr std::size_t max_compared_points = 20'000;

struct Side {
  std::filesystem::path path;
  std::optional<Document> model{};
  Snapshot snapshot{};
};

Side open_side(const std::filesystem::path& path, const program::Arguments& arguments) {
  if (is_baseline(path))
    return {.path = path, .snapshot = read_baseline(path)};
  return {path, open_baked_model(path, arguments)};
}

/// Holds both snapshots against the truth of one side's model, which it prepares when first asked.
class TruthJudge {
public:
  TruthJudge(const Side& before, const Side& after, const program::Arguments& arguments)
      : side_(after.model ? after : before), arguments_(arguments) {
    if (side_.model)
      pair_.emplace(before.snapshot, after.snapshot, *side_.model, after.model.has_value());
  }

  /// Of the level of detail in which the error grew most.
  std::optional<ErrorPair> operator()(std::span<const SurfacePair> pairs,
                                      const LayerDifference& layer) {
    if (!std::exchange(prepared_, true))
      prepare();
    if (levels_.empty())
      return std::nullopt;
    const DrawnPair::Values values = pair_->in_pose_of(layer.kind, layer.name, pairs);
    const std::size_t points = layer.kind == LayerKind::rest
                                   ? max_compared_points
                                   : std::clamp(compared_points / side_.snapshot.layers.size(),
                                                min_compared_points, max_compared_points);
    std::vector<ErrorPair> errors;
    for (VisibleTruth& truth : levels_)
      errors.push_back(truth.compare(values.pose, values.drawn, values.change, points));
    return std::ranges::max(errors, {},
                            [](const ErrorPair& one) { return one.second - one.first; });
  }

  [[nodiscard]] const std::optional<std::string>& note() const { return note_; }

private:
  void prepare() {
    const auto give_up = [&](std::string_view cause) {
      note_ =
          fmt::format("fitted values are compared one by one, and not by their error: {}", cause);
    };
    if (!side_.model || !side_.model->occlusion()->settings)
      return give_up("neither file is a model that gloam baked");
    BakeSettings settings = *side_.model->occlusion()->settings;
    try {
      load_occluders(settings, side_.path, arguments_);
    } catch (const Error& error) {
      return give_up(error.what());
    }
    std::set<std::size_t> levels;
    for (const SurfaceVisibility& drawn : surface_visibility(side_.model->character()))
      levels.insert(drawn.first_level);
    for (const std::size_t level : levels) {
      settings.level = level;
      levels_.emplace_back(side_.model->character(), settings, BakeContext());
    }
  }

  const Side& side_;
  const program::Arguments& arguments_;
  std::optional<DrawnPair> pair_;
  std::list<VisibleTruth> levels_;
  bool prepared_ = false;
  std::optional<std::string> note_;
};

void take_snapshots(Side& before, Side& after, const Globs& hidden) {
  for (const Side* side : {&before, &after})
    if (const Layer* layer = find_layer(side->snapshot, LayerKind::mix, hidden_layer);
        !side->model && !hidden.empty() &&
        (layer == nullptr || !layer->pose || layer->pose->hidden != hidden))
      throw Error(ErrorKind::argument,
                  fmt::format("{} was not made with this --hide; add --update to make it so",
                              side->path.string()));
  // A model takes the poses of the other side, which the second has to if both are models.
  for (const auto& [side, other] : {std::pair(&before, &after), std::pair(&after, &before)})
    if (side->model)
      side->snapshot = take_snapshot(side->model->character(), *side->model->occlusion(), hidden,
                                     other->snapshot);
  for (Snapshot* snapshot : {&before.snapshot, &after.snapshot}) {
    if (!before.snapshot.has_directions || !after.snapshot.has_directions)
      std::erase_if(snapshot->layers,
                    [](const Layer& one) { return one.kind == LayerKind::direction; });
    if (!before.model || !after.model)
      round_as_baseline(*snapshot);
  }
}

} // namespace

Snapshot open_snapshot(const std::filesystem::path& path, const program::Arguments& arguments) {
  Side side = open_side(path, arguments);
  return side.model ? take_snapshot(side.model->character(), *side.model->occlusion(),
                                    arguments.texts("hide"))
                    : std::move(side.snapshot);
}

Comparison compare_files(const std::filesystem::path& before_path,
                         const std::filesystem::path& after_path,
                         const program::Arguments& arguments) {
  Side before = open_side(before_path, arguments);
  Side after = open_side(after_path, arguments);
  take_snapshots(before, after, arguments.texts("hide"));
  TruthJudge judge(before, after, arguments);
  Comparison comparison =
      compare(before.snapshot, after.snapshot, read_tolerance(arguments), std::ref(judge));
  comparison.before = before_path.string();
  comparison.after = after_path.string();
  if (judge.note())
    comparison.notes.push_back(*judge.note());
  if (!after.model)
    return comparison;
  if (const auto fault = gloam_file_fault(*after.model, after_path))
    comparison.causes.push_back({CauseKind::file, *fault});
  if (const auto path = arguments.text("output"))
    write_causes_model(before.snapshot, after.snapshot, comparison, *after.model, *path);
  return comparison;
}

} // namespace gloam::cli
