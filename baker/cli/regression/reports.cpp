#include "regression/reports.hpp"

#include "json.hpp"
#include "wording.hpp"

#include <program/text.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace gloam::cli {
namespace {

std::size_t failed_layers(const Comparison& comparison) {
  return std::ranges::count(comparison.layers, false, &LayerDifference::passed);
}

std::string difference_text(const LayerDifference& layer) {
  return fmt::format("maximum {:.4f} at {}, vertex {} ({:.4f}, now {:.4f}); RMS {:.5f}; {} over",
                     layer.largest, layer.surface, layer.vertex, layer.before, layer.after,
                     layer.rms, counted(layer.vertices_over, "vertex", "vertices"));
}

Json difference_json(const LayerDifference& layer) {
  const Json worst = {{"surface", layer.surface},
                      {"vertex", layer.vertex},
                      {"before", layer.before},
                      {"after", layer.after}};
  return {{"kind", kind_text(layer.kind)},
          {"name", layer.name},
          {"passed", layer.passed},
          {"max", layer.largest},
          {"rms", layer.rms},
          {"vertices_over", layer.vertices_over},
          {"worst", layer.largest > 0.0 ? worst : Json()}};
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
  const std::string& name = comparison.after.empty() ? comparison.before : comparison.after;
  std::string xml = fmt::format("  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\">\n",
                                xml_text(name), comparison.layers.size() + 1,
                                failed_layers(comparison) + (comparison.changes.empty() ? 0 : 1));
  xml += junit_case(name, "structure", fmt::format("{}", fmt::join(comparison.changes, "; ")));
  for (const LayerDifference& layer : comparison.layers) {
    xml += junit_case(name, layer_text(layer.kind, layer.name),
                      layer.passed ? "" : difference_text(layer));
  }
  return xml + "  </testsuite>\n";
}

void print_comparison(const Comparison& comparison) {
  if (comparison.before.empty() || comparison.after.empty())
    say(fmt::format("{}{} has no counterpart", comparison.before, comparison.after));
  else
    say(fmt::format("{} {} {} (tolerance {:.4g})", comparison.after,
                    passed(comparison) ? "matches" : "differs from", comparison.before,
                    comparison.tolerance));
  for (const std::string& change : comparison.changes)
    say("  " + change);
  constexpr std::size_t max_lines = 10;
  const std::size_t failed = failed_layers(comparison);
  const std::size_t lines = std::clamp<std::size_t>(failed, 1, max_lines);
  for (std::size_t index = 0; index < std::min(lines, comparison.layers.size()); ++index) {
    const LayerDifference& layer = comparison.layers[index];
    if (layer.largest > 0.0)
      say(fmt::format("  {}: {}", layer_text(layer.kind, layer.name), difference_text(layer)));
    else if (comparison.changes.empty())
      say("  every value is the same: maximum 0, RMS 0");
  }
  if (failed > lines)
    say(fmt::format("  and {} more; --json lists all", failed - lines));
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
    files.push_back({{"before", comparison.before},
                     {"after", comparison.after},
                     {"passed", passed(comparison)},
                     {"tolerance", comparison.tolerance},
                     {"changes", comparison.changes},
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
