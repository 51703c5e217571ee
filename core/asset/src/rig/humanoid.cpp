// From what names say to roles. An ambiguous name takes the role that its rig leaves open: "Leg" is
// the shin beside "UpLeg", and the thigh beside "Knee".
#include "rig/humanoid.hpp"

#include "rig/hierarchy.hpp"

#include <algorithm>

namespace gloam {
namespace {

constexpr std::size_t finger_joints = 3; ///< A fourth is the tip.

class HumanoidFinder {
public:
  HumanoidFinder(const RoleEvidence& evidence, std::span<const std::size_t> joints)
      : evidence_(evidence) {
    for (const std::size_t node : joints)
      named_[{evidence.names[node].word, evidence.names[node].side}].push_back(node);
    // The joint itself carries more than its controls and its later segments do.
    for (auto& [name, nodes] : named_)
      std::ranges::stable_sort(nodes, std::greater(), [&](std::size_t node) {
        return std::pair(bool{evidence.moves_skin[node]}, evidence.descendants[node]);
      });
  }

  Humanoid run() && {
    for (const Side side : {Side::left, Side::right}) {
      find_arm(side);
      find_fingers(side);
      find_leg(side);
      take({JointKind::eye, side}, {JointWord::eye});
    }
    find_trunk();
    take({JointKind::jaw}, {JointWord::jaw});
    std::erase_if(body_, [](const auto& entry) { return entry.second.empty(); });
    return std::move(body_);
  }

private:
  std::vector<std::size_t>& named(JointWord word, Side side = Side::centre) {
    return named_[{word, side}];
  }

  /// Gives a role to the best node that is left of the first of `words` to have one.
  void take(const JointRole& role, std::initializer_list<JointWord> words) {
    for (const JointWord word : words) {
      if (std::vector<std::size_t>& nodes = named(word, role.side);
          !nodes.empty() && body_[role].empty()) {
        body_[role] = {nodes.front()};
        nodes.erase(nodes.begin());
      }
    }
  }

  void find_arm(Side side) {
    const auto has = [&](JointWord word) { return !named(word, side).empty(); };
    take({JointKind::shoulder, side}, {JointWord::upper_arm, JointWord::arm});
    if (has(JointWord::collar) || has(JointWord::forearm) || has(JointWord::hand))
      take({JointKind::shoulder, side}, {JointWord::shoulder});
    take({JointKind::clavicle, side}, {JointWord::collar, JointWord::shoulder});
    const bool is_numbered = !has(JointWord::forearm); // As in "arm1", "arm2", "arm3".
    take({JointKind::elbow, side}, {JointWord::forearm, JointWord::arm});
    take({JointKind::wrist, side}, {JointWord::hand});
    if (is_numbered)
      take({JointKind::wrist, side}, {JointWord::arm});
  }

  void find_leg(Side side) {
    const bool is_numbered = named(JointWord::shin, side).empty();
    if (is_numbered && named(JointWord::leg, side).size() == 1)
      take({JointKind::hip, side}, {JointWord::thigh, JointWord::hip});
    take({JointKind::hip, side}, {JointWord::thigh, JointWord::leg, JointWord::hip});
    take({JointKind::knee, side}, {JointWord::shin, JointWord::leg});
    take({JointKind::ankle, side}, {JointWord::ankle, JointWord::foot});
    if (is_numbered)
      take({JointKind::ankle, side}, {JointWord::leg});
    for (const std::size_t node : named(JointWord::toe, side))
      if (const auto parent = evidence_.parents[node];
          !parent || evidence_.names[*parent].word != JointWord::toe)
        body_[{JointKind::toe, side}].push_back(node);
    take({JointKind::toe, side}, {JointWord::foot});
  }

  /// Biped numbers the thumb 0 and MakeHuman 1. Other rigs name it, and number the index finger 1.
  void find_fingers(Side side) {
    const auto number_of = [&](std::size_t node) {
      const std::string& numbers = evidence_.names[node].numbers;
      return numbers.empty() ? -1 : numbers.front() - '0';
    };
    const std::vector<std::size_t>& numbered = named(JointWord::finger, side);
    const int thumb = std::ranges::count(numbered, 5, number_of) > 0 ? 1 : 0;
    for (int digit = 0; digit < static_cast<int>(Digit::other); ++digit) {
      std::vector<std::size_t> chain =
          named(static_cast<JointWord>(static_cast<int>(JointWord::thumb) + digit), side);
      if (chain.empty())
        std::ranges::copy_if(numbered, std::back_inserter(chain),
                             [&](std::size_t node) { return number_of(node) == thumb + digit; });
      std::ranges::stable_sort(chain, {}, [&](std::size_t node) { return evidence_.depths[node]; });
      chain.resize(std::min(chain.size(), finger_joints));
      body_[{JointKind::finger, side, static_cast<Digit>(digit)}] = std::move(chain);
    }
  }

  /// From the hips up, by distance, since the hierarchy of a control rig does not tell the order.
  std::vector<std::size_t> trunk_chain(JointWord word) {
    std::vector<std::size_t> chain = named(word);
    std::erase_if(chain, [&](std::size_t node) { // As "SpineBind" under "Spine".
      const auto parent = evidence_.parents[node];
      return !evidence_.is_mapped && parent &&
             evidence_.names[*parent].stem == evidence_.names[node].stem &&
             evidence_.positions[*parent] == evidence_.positions[node] &&
             evidence_.names[*parent].numbers == evidence_.names[node].numbers;
    });
    std::ranges::stable_sort(chain, {}, [&](std::size_t node) { return evidence_.depths[node]; });
    if (chain.empty())
      return chain;
    const std::vector<std::size_t>& hips = body_[{JointKind::hips}];
    const glm::dvec3 start = evidence_.positions[hips.empty() ? chain.front() : hips.front()];
    std::ranges::stable_sort(chain, {}, [&](std::size_t node) {
      return glm::distance(evidence_.positions[node], start);
    });
    return chain;
  }

  /// Hips that are not named so: where the legs meet, or else the first joint of the spine.
  void infer_hips(std::vector<std::size_t>& spine) {
    const std::vector<std::size_t>& left = body_[{JointKind::hip, Side::left}];
    const std::vector<std::size_t>& right = body_[{JointKind::hip, Side::right}];
    if (left.empty() || right.empty())
      return;
    std::optional<std::size_t> fork = evidence_.parents[left[0]];
    while (fork && !is_under(evidence_.parents, right[0], *fork))
      fork = evidence_.parents[*fork];
    const std::vector<glm::dvec3>& at = evidence_.positions;
    const glm::dvec3 between = (at[left[0]] + at[right[0]]) / 2.0;
    if (!spine.empty() &&
        (!fork || glm::distance(at[*fork], between) > glm::distance(at[spine[0]], between) +
                                                          glm::distance(at[left[0]], at[right[0]])))
      fork = spine[0];
    if (fork) {
      body_[{JointKind::hips}] = {*fork};
      std::erase(spine, *fork);
    }
  }

  void find_trunk() {
    take({JointKind::hips}, {JointWord::hips, JointWord::centre});
    take({JointKind::head}, {JointWord::head});
    std::vector<std::size_t>& spine = body_[{JointKind::spine}] = trunk_chain(JointWord::spine);
    std::vector<std::size_t>& neck = body_[{JointKind::neck}] = trunk_chain(JointWord::neck);
    std::vector<std::size_t>& head = body_[{JointKind::head}];
    if (evidence_.is_mapped)
      return;
    if (head.empty() && neck.empty() && spine.size() >= min_whole_trunk) {
      const std::size_t above_chest = spine.size() > min_whole_trunk ? 3 : 2;
      neck.assign(spine.end() - above_chest, spine.end());
      spine.resize(spine.size() - above_chest);
      if (body_[{JointKind::hips}].empty()) {
        body_[{JointKind::hips}] = {spine.front()};
        spine.erase(spine.begin());
      }
    }
    if (head.empty() && neck.size() > 1) {
      head = {neck.back()};
      neck.pop_back();
    }
    if (body_[{JointKind::hips}].empty())
      infer_hips(spine);
  }

  const RoleEvidence& evidence_;
  std::map<std::pair<JointWord, Side>, std::vector<std::size_t>> named_;
  Humanoid body_;
};

/// The coordinate axis that is nearest to a direction.
glm::dvec3 nearest_axis(const glm::dvec3& direction) {
  const glm::dvec3 size = glm::abs(direction);
  const int major = size.y >= std::max(size.x, size.z) ? 1 : size.x >= size.z ? 0 : 2;
  glm::dvec3 axis(0.0);
  axis[major] = direction[major] < 0.0 ? -1.0 : 1.0;
  return axis;
}

} // namespace

Humanoid find_humanoid(const RoleEvidence& evidence, std::span<const std::size_t> joints) {
  return HumanoidFinder(evidence, joints).run();
}

std::optional<glm::dvec3> position_of(const Humanoid& body, JointKind kind,
                                      std::span<const glm::dmat4> world) {
  glm::dvec3 sum(0.0);
  double count = 0.0;
  for (const auto& [role, chain] : body) {
    if (role.kind == kind) {
      sum += glm::dvec3(world[chain.front()][3]);
      count += 1.0;
    }
  }
  return count > 0.0 ? std::optional(sum / count) : std::nullopt;
}

glm::dmat3 body_axes(const Humanoid& body, std::span<const glm::dmat4> world,
                     const glm::dvec3& forward) {
  using enum JointKind;
  const auto first_of = [&](std::initializer_list<JointKind> kinds) {
    std::optional<glm::dvec3> position;
    for (const JointKind kind : kinds)
      position = position ? position : position_of(body, kind, world);
    return position;
  };
  const std::optional<glm::dvec3> top = first_of({head, neck, shoulder, spine});
  const std::optional<glm::dvec3> bottom = first_of({ankle, knee, hip, hips, spine});
  const glm::dvec3 rise = top && bottom ? *top - *bottom : glm::dvec3(0.0);
  // A body that stoops, or stands on four legs, is still upright.
  const glm::dvec3 up =
      rise.y >= 0.4 * glm::length(rise) ? glm::dvec3(0, 1, 0) : nearest_axis(rise);
  const glm::dvec3 centre = first_of({hips, spine, neck}).value_or(glm::dvec3(0.0));
  glm::dvec3 left(0.0);
  for (const auto& [role, chain] : body)
    if (role.kind == shoulder || role.kind == hip)
      left += (role.side == Side::left ? 1.0 : -1.0) * (glm::dvec3(world[chain[0]][3]) - centre);
  left -= up * glm::dot(left, up);
  for (const glm::dvec3& fallback : {glm::cross(up, forward), glm::dvec3(1, 0, 0)})
    left = std::isnormal(glm::length(left)) ? left : fallback;
  left = glm::normalize(left);
  if (const glm::dvec3 axis = nearest_axis(left); glm::dot(axis, left) > 0.95)
    left = axis;
  return {left, up, glm::cross(left, up)};
}

} // namespace gloam
