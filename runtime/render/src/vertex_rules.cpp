// Vertex shaders found by A* search, as in NVIDIA's Dawn demo ("Ogres and Fairies", GDC 2003).

#include <render/vertex_rules.hpp>

#include "embedded_shaders.hpp"

#include <gloam/error.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <limits>
#include <queue>
#include <sstream>

namespace gloam::render {
namespace {

Facts add_fact(RuleSet& rule_set, const std::string& name, const std::string& type = "") {
  if (rule_set.find(name) == 0)
    rule_set.facts.push_back({name, type});
  return rule_set.find(name);
}

/// Reads "cost N  gives TYPE NAME...  needs NAME...".
Rule parse_heading(const std::string& line, RuleSet& rule_set) {
  std::istringstream words(line);
  Rule rule;
  std::string word;
  words >> word >> rule.cost >> word;
  for (std::string type; words >> type && type != "needs" && words >> word;)
    rule.gives |= add_fact(rule_set, word, type);
  while (words >> word)
    rule.needs |= add_fact(rule_set, word);
  return rule;
}

RuleSet parse_rules(std::string_view text) {
  RuleSet rule_set;
  std::istringstream stream{std::string(text)};
  for (std::string line; std::getline(stream, line);) {
    if (line.starts_with("cost"))
      rule_set.rules.push_back(parse_heading(line, rule_set));
    else if (line.starts_with(' '))
      rule_set.rules.back().code += line + '\n';
  }
  return rule_set;
}

/// The search runs backward from the goal: `open` is what the chosen rules still lack.
struct PartialPlan {
  int estimate = 0;
  int cost = 0;
  Facts known = 0;
  Facts open = 0;
  std::vector<std::size_t> chosen{};

  bool operator>(const PartialPlan& other) const { return estimate > other.estimate; }
};

/// An admissible heuristic: the most expensive open fact costs at least its cheapest rule.
int heuristic_cost(const std::vector<Rule>& rules, Facts open) {
  int highest = 0;
  for (; open != 0; open &= open - 1) {
    int cheapest = std::numeric_limits<int>::max() / 2;
    for (const Rule& rule : rules)
      if ((rule.gives >> std::countr_zero(open) & 1) != 0)
        cheapest = std::min(cheapest, rule.cost);
    highest = std::max(highest, cheapest);
  }
  return highest;
}

PartialPlan extended(PartialPlan plan, const std::vector<Rule>& rules, std::size_t index) {
  plan.chosen.push_back(index);
  plan.known |= rules[index].gives;
  plan.open = (plan.open | rules[index].needs) & ~plan.known;
  plan.cost += rules[index].cost;
  plan.estimate = plan.cost + heuristic_cost(rules, plan.open);
  return plan;
}

/// Names that start with an underscore are intermediate values, not inputs.
Facts input_fact(const RuleSet& rule_set, const Glsl::Declaration& input) {
  std::string choices;
  for (const RuleSet::Fact& fact : rule_set.facts) {
    if (fact.type.empty() || fact.name.starts_with('_'))
      continue;
    if (fact.name == input.name && fact.type == input.type)
      return rule_set.find(fact.name);
    choices += fmt::format("{}{} {}", choices.empty() ? "" : ", ", fact.type, fact.name);
  }
  throw Error(ErrorKind::malformed, fmt::format("{}: there is no input '{} {}'; the inputs are {}",
                                                input.location, input.type, input.name, choices));
}

} // namespace

Facts RuleSet::find(std::string_view name) const {
  const auto found = std::ranges::find(facts, name, &Fact::name);
  return found == facts.end() ? 0 : Facts{1} << (found - facts.begin());
}

const RuleSet& vertex_rules() {
  static const RuleSet rule_set = parse_rules(embedded_shader("gloam/vertex.rules"));
  return rule_set;
}

std::optional<std::vector<std::size_t>> cheapest_plan(const std::vector<Rule>& rules, Facts known,
                                                      Facts wanted) {
  std::priority_queue<PartialPlan, std::vector<PartialPlan>, std::greater<>> frontier;
  frontier.push({.known = known, .open = wanted & ~known});
  while (!frontier.empty()) {
    PartialPlan plan = frontier.top();
    frontier.pop();
    if (plan.open == 0) {
      std::ranges::sort(plan.chosen);
      return plan.chosen;
    }
    for (std::size_t index = 0; index < rules.size(); ++index)
      if ((rules[index].gives & std::bit_floor(plan.open)) != 0)
        frontier.push(extended(plan, rules, index));
  }
  return std::nullopt;
}

Glsl generate_vertex_shader(MeshSetup setup, const Glsl& fragment) {
  const RuleSet& rule_set = vertex_rules();
  std::string text = "#include \"gloam/vertex.glsl\"\n";
  Facts outputs = 0;
  for (const Glsl::Declaration& input : fragment.declarations("in")) {
    const Facts fact = input_fact(rule_set, input);
    if ((outputs & fact) == 0)
      text += fmt::format("{}out {} {};\n", input.qualifiers, input.type, input.name);
    outputs |= fact;
  }
  for (const RuleSet::Fact& fact : rule_set.facts)
    if (!fact.type.empty() && (rule_set.find(fact.name) & outputs) == 0)
      text += fmt::format("{} {};\n", fact.type, fact.name);

  const Facts known = rule_set.find(setup.morphed ? "morphed" : "unmorphed") |
                      rule_set.find(setup.skinned ? "skinned" : "rigid") |
                      rule_set.find(setup.directional ? "directional" : "plain");
  const auto plan = cheapest_plan(rule_set.rules, known, outputs | rule_set.find("_clip")).value();
  text += "void main() {\n";
  for (const std::size_t index : plan)
    text += rule_set.rules[index].code;
  Glsl source;
  source.append(text + "  gl_Position = _clip;\n}\n", "generated vertex shader");
  return source;
}

} // namespace gloam::render
