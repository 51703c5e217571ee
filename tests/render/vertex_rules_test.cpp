#include "picture.hpp"

#include <render/shader_program.hpp>
#include <render/vertex_rules.hpp>

#include <algorithm>
#include <random>

namespace gloam::test {
namespace {

using render::Facts;
using render::Rule;

/// Tries every subset of the rules: for each set of facts that can be reached, its least cost.
std::map<Facts, int> every_outcome(const std::vector<Rule>& rules, Facts known) {
  std::map<Facts, int> outcomes{{known, 0}};
  for (const Rule& rule : rules) {
    for (const auto& [facts, cost] : std::map(outcomes)) {
      if ((rule.needs & ~facts) != 0)
        continue;
      int& least = outcomes.try_emplace(facts | rule.gives, cost + rule.cost).first->second;
      least = std::min(least, cost + rule.cost);
    }
  }
  return outcomes;
}

void expect_cheapest(const std::vector<Rule>& rules, const std::map<Facts, int>& outcomes,
                     Facts known, Facts wanted) {
  std::optional<int> least;
  for (const auto& [facts, cost] : outcomes)
    if ((wanted & ~facts) == 0)
      least = std::min(least.value_or(cost), cost);
  const auto plan = render::cheapest_plan(rules, known, wanted);
  ASSERT_EQ(plan.has_value(), least.has_value());
  int cost = 0;
  for (const std::size_t index : plan.value_or(std::vector<std::size_t>{})) {
    EXPECT_EQ(rules[index].needs & ~known, 0U) << "a rule comes before what it needs";
    known |= rules[index].gives;
    cost += rules[index].cost;
  }
  EXPECT_EQ(cost, least.value_or(0));
  EXPECT_EQ((wanted & ~known) == 0, plan.has_value());
}

TEST(VertexRules, PlanIsTheCheapestOfAllInRandomRuleSets) {
  std::mt19937_64 random(1);
  for (int rule_set = 0; rule_set < 200; ++rule_set) {
    std::vector<Rule> rules;
    for (int index = 0; index < 18; ++index) {
      const Facts earlier = (Facts{4} << index / 2) - 1;
      const Facts sparse = random() & (random() >> 8);
      rules.push_back({.needs = sparse & earlier,
                       .gives = ((earlier + 1) | (sparse >> 20 & random())) & ~earlier & 0x7FF,
                       .cost = static_cast<int>(random() % 10)});
    }
    expect_cheapest(rules, every_outcome(rules, 1), 1, random() & 0x7FF);
  }
}

TEST(VertexRules, PlanIsTheCheapestOfAllInOurRuleSet) {
  const render::RuleSet& rule_set = render::vertex_rules();
  std::mt19937_64 random(2);
  for (const char* morphing : {"morphed", "unmorphed"}) {
    for (const char* skinning : {"skinned", "rigid"}) {
      const Facts known = rule_set.find(morphing) | rule_set.find(skinning) |
                          rule_set.find(random() % 2 == 0 ? "directional" : "plain");
      const auto outcomes = every_outcome(rule_set.rules, known);
      const Facts reachable = outcomes.rbegin()->first;
      for (int trial = 0; trial < 25; ++trial) {
        const Facts some = random() & reachable;
        expect_cheapest(rule_set.rules, outcomes, known,
                        (some & random()) | rule_set.find("_clip"));
      }
    }
  }
}

TEST(VertexRules, EveryInputCompilesForEverySetup) {
  require_context();
  std::string inputs;
  for (const auto& fact : render::vertex_rules().facts)
    if (!fact.type.empty() && !fact.name.starts_with('_'))
      inputs += "in " + fact.type + " " + fact.name + ";\n";
  render::Glsl fragment;
  fragment.append(inputs + "void main() {}", "all.frag");
  for (int setup = 0; setup < 8; ++setup)
    EXPECT_NO_THROW(
        render::ShaderProgram(render::generate_vertex_shader(
                                  {(setup & 1) != 0, (setup & 2) != 0, (setup & 4) != 0}, fragment),
                              fragment));
}

TEST(VertexRules, LeavesOutWhatIsNotAskedFor) {
  render::Glsl fragment;
  fragment.append("/* in vec3 normal; */ flat in vec2 uv, second_uv; void f(in vec4 tangent) {}",
                  "a.frag");
  const std::string text = render::generate_vertex_shader({}, fragment).text();
  const std::string body = text.substr(text.find("void main"));
  EXPECT_MENTIONS(text, "flat out vec2 second_uv;");
  EXPECT_MENTIONS(body, "gloam_model_to_clip");
  EXPECT_EQ(body.find("normal"), std::string::npos);
  EXPECT_EQ(body.find("tangent"), std::string::npos);
}

} // namespace
} // namespace gloam::test
