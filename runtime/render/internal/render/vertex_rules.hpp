#pragma once

#include <render/glsl.hpp>

#include <cstdint>
#include <optional>

namespace gloam::render {

/// A set of facts, one bit each. A fact is a variable, or something true of the mesh.
using Facts = std::uint64_t;

struct Rule {
  Facts needs = 0;
  Facts gives = 0;
  int cost = 0;
  std::string code{};
};

struct RuleSet {
  struct Fact {
    std::string name{};
    std::string type{}; ///< Empty unless it is a variable.
  };

  std::vector<Fact> facts{};
  std::vector<Rule> rules{}; ///< In dependency order.

  /// 0 if there is no such fact.
  [[nodiscard]] Facts find(std::string_view name) const;
};

/// The rules in shaders/vertex.rules.
[[nodiscard]] const RuleSet& vertex_rules();

/// The indices, ascending, of the cheapest rules that lead from `known` to all of `wanted`.
[[nodiscard]] std::optional<std::vector<std::size_t>> cheapest_plan(const std::vector<Rule>& rules,
                                                                    Facts known, Facts wanted);

struct MeshSetup {
  bool morphed = false;
  bool skinned = false;
  bool directional = false; ///< Its bake has bent normals or harmonics.

  auto operator<=>(const MeshSetup&) const = default;
};

/// The cheapest vertex shader that gives `fragment` the inputs that it declares.
[[nodiscard]] Glsl generate_vertex_shader(MeshSetup setup, const Glsl& fragment);

} // namespace gloam::render
