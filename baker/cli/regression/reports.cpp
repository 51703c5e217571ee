#include "regression/reports.hpp"

#include "json.hpp"
#include "regression/baseline.hpp"
#include "regression/poses.hpp"
#include "wording.hpp"

#include <program/text.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace gloam::cli {
namespace {

std::string difference_text(const LayerDifference& layer) {
  if (layer.errors && !layer.passed) {
    const double old_error = layer.errors->first;
    const double new_error = layer.errors->second;
    return new_error > old_error
               ? fmt::format("the visible error grew from {:.4f} to {:.4f}", old_error, new_error)
               : fmt::format("the model or the settings changed: the old values have a visible "
                             "error of {:.4f} now, and the new ones {:.4f}",
                             old_error, new_error);
  }
  return fmt::format("maximum {:.4f} at {}, vertex {} ({:.4f}, now {:.4f}); RMS {:.5f}; {} over",
                     layer.largest, layer.surface, layer.vertex, layer.before, layer.after,
                     layer.rms, counted(layer.vertices_over, "vertex", "vertices"));
}

Cause layer_cause(const LayerDifference& layer) {
  return {.kind = CauseKind::values,
          .text = fmt::format("{}: {}", layer_text(layer.kind, layer.name), difference_text(layer)),
          .names = layer.kind == LayerKind::target ? std::vector{layer.name}
                                                   : std::vector<std::string>(),
          .pose = layer.pose};
}

/// The changes to the model, and then the layers that differ for no known reason.
std::vector<Cause> all_causes(const Comparison& comparison) {
  std::vector<Cause> causes = comparison.causes;
  for (const LayerDifference& layer : comparison.layers)
    if (!layer.passed && !layer.explained)
      causes.push_back(layer_cause(layer));
  return causes;
}

/// Empty if the cause needs no pose to be seen.
std::string view_command(const Comparison& comparison, const Cause& cause) {
  const std::string flags = cause.pose ? pose_flags_text(*cause.pose) : "";
  const std::string& model = is_baseline(comparison.after) ? comparison.before : comparison.after;
  return flags.empty() ? ""
                       : fmt::format("gloam-view {} {}",
                                     is_baseline(model) ? "MODEL" : shell_word(model), flags);
}

std::string cause_with_view(const Comparison& comparison, const Cause& cause) {
  const std::string command = view_command(comparison, cause);
  return command.empty() ? cause.text : fmt::format("{} ({})", cause.text, command);
}

Json cause_json(const Cause& cause) {
  return {{"kind", cause_kinds.at(static_cast<std::size_t>(cause.kind))},
          {"text", cause.text},
          {"names", cause.names},
          {"pose", cause.pose ? Json(pose_flags_text(*cause.pose)) : Json()}};
}

Json difference_json(const LayerDifference& layer) {
  const Json worst = {{"surface", layer.surface},
                      {"vertex", layer.vertex},
                      {"before", layer.before},
                      {"after", layer.after}};
  const Json errors = layer.errors ? Json{{"before", layer.errors->first},
                                          {"after", layer.errors->second},
                                          {"noise", layer.errors->noise},
                                          {"effect", layer.errors->emphasis}}
                                   : Json();
  return {{"kind", kind_text(layer.kind)},
          {"name", layer.name},
          {"passed", layer.passed},
          {"max", layer.largest},
          {"rms", layer.rms},
          {"vertices_over", layer.vertices_over},
          {"worst", layer.largest > 0.0 ? worst : Json()},
          {"visible_error", errors}};
}

std::string xml_text(std::string_view text) {
  std::string escaped;
  for (const char letter : program::printable(text)) {
    const bool special = std::string_view("<>&\"'").find(letter) != std::string_view::npos;
    escaped += special ? fmt::format("&#{};", int{letter}) : std::string(1, letter);
  }
  return escaped;
}

/// A case passes if `failure` is empty.
std::string junit_case(std::string_view suite, std::string_view name, std::string_view failure) {
  const std::string start =
      fmt::format(R"(    <testcase classname="{}" name="{}")", xml_text(suite), xml_text(name));
  if (failure.empty())
    return start + "/>\n";
  return fmt::format("{0}><failure message=\"{1}\">{1}</failure></testcase>\n", start,
                     xml_text(failure));
}

std::string junit_suite(const Comparison& comparison) {
  // A changed target fails its own case, if it has one. Other changes fail the case "structure".
  std::vector<std::pair<std::string, std::vector<std::string>>> cases{{"structure", {}}};
  for (const LayerDifference& layer : comparison.layers) {
    cases.push_back({layer_text(layer.kind, layer.name), {}});
    if (!layer.passed && !layer.explained)
      cases.back().second.push_back(cause_with_view(comparison, layer_cause(layer)));
  }
  for (const Cause& cause : comparison.causes) {
    const auto own = std::ranges::find_if(cases, [&](const auto& one) {
      return cause.kind == CauseKind::target &&
             one.first == layer_text(LayerKind::target, cause.names[0]);
    });
    (own == cases.end() ? cases[0] : *own).second.push_back(cause_with_view(comparison, cause));
  }
  const std::string& name = comparison.after.empty() ? comparison.before : comparison.after;
  std::string xml = fmt::format(
      "  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\">\n", xml_text(name), cases.size(),
      std::ranges::count_if(cases, [](const auto& one) { return !one.second.empty(); }));
  for (const auto& [title, failures] : cases)
    xml += junit_case(name, title, fmt::format("{}", fmt::join(failures, "; ")));
  return xml + "  </testsuite>\n";
}

void print_largest_difference(const Comparison& comparison) {
  const auto is_measured = [](const LayerDifference& layer) { return layer.errors.has_value(); };
  const auto measured = std::ranges::count_if(comparison.layers, is_measured);
  if (measured > 0)
    say(fmt::format("  the fit differs, and is no worse in {}", counted(measured, "pose")));
  else if (!comparison.layers.empty() && comparison.layers[0].largest > 0.0)
    say("  " + layer_cause(comparison.layers[0]).text);
  else
    say("  every value is the same: maximum 0, RMS 0");
}

void print_comparison(const Comparison& comparison) {
  if (comparison.before.empty() || comparison.after.empty())
    say(fmt::format("{}{} has no counterpart", comparison.before, comparison.after));
  else
    say(fmt::format("{} {} {} (tolerance {:.4g})", comparison.after,
                    passed(comparison) ? "matches" : "differs from", comparison.before,
                    comparison.tolerance));
  constexpr std::size_t max_causes = 10;
  const std::vector<Cause> causes = all_causes(comparison);
  for (const Cause& cause : std::span(causes).first(std::min(causes.size(), max_causes))) {
    say("  " + cause.text);
    if (const std::string command = view_command(comparison, cause); !command.empty())
      say("    " + command);
  }
  if (causes.size() > max_causes)
    say(fmt::format("  and {} more; --json lists all", causes.size() - max_causes));
  if (causes.empty())
    print_largest_difference(comparison);
  for (const std::string& note : comparison.notes)
    say("  note: " + note);
}

} // namespace

void print_comparisons(std::span<const Comparison> comparisons) {
  std::ranges::for_each(comparisons, print_comparison);
  const std::size_t same = std::ranges::count_if(comparisons, passed);
  if (comparisons.size() > 1)
    say(fmt::format("{}: {} the same, {} not", counted(comparisons.size(), "asset"), same,
                    comparisons.size() - same));
}

std::string comparisons_json(std::span<const Comparison> comparisons) {
  Json files = Json::array();
  for (const Comparison& comparison : comparisons) {
    Json layers = Json::array();
    std::ranges::transform(comparison.layers, std::back_inserter(layers), difference_json);
    Json causes = Json::array();
    std::ranges::transform(all_causes(comparison), std::back_inserter(causes), cause_json);
    Json changes = Json::array();
    std::ranges::transform(comparison.causes, std::back_inserter(changes), &Cause::text);
    files.push_back({{"before", comparison.before},
                     {"after", comparison.after},
                     {"passed", passed(comparison)},
                     {"tolerance", comparison.tolerance},
                     {"causes", causes},
                     {"changes", changes},
                     {"notes", comparison.notes},
                     {"layers", layers}});
  }
  return json_text({{"passed", std::ranges::all_of(comparisons, passed)}, {"files", files}});
}

std::string comparisons_junit(std::span<const Comparison> comparisons) {
  std::string xml =
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"gloam diff\">\n";
  for (const Comparison& comparison : comparisons)
    xml += junit_suite(comparison);
  return xml + "</testsuites>\n";
}

} // namespace gloam::cli
