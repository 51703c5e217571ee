#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <vector>

namespace gloam {

/// The numbers below `count`, in sets that can be joined. Union-find; the root is the least.
class DisjointSets {
public:
  explicit DisjointSets(std::size_t count) : parents_(count) {
    std::iota(parents_.begin(), parents_.end(), std::size_t{0});
  }

  [[nodiscard]] std::size_t find(std::size_t member) {
    while (parents_[member] != member)
      member = parents_[member] = parents_[parents_[member]];
    return member;
  }

  void join(std::size_t a, std::size_t b) {
    a = find(a);
    b = find(b);
    parents_[std::max(a, b)] = std::min(a, b);
  }

private:
  std::vector<std::size_t> parents_;
};

} // namespace gloam
