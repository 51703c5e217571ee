#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace gloam {

inline constexpr std::uint32_t no_index = UINT32_MAX;

/// A list of indices for each of many owners, in compressed sparse row layout.
class IndexLists {
public:
  IndexLists() = default;

  /// Calls `enumerate(add)` twice. Both times it must call `add(owner, entry)` for each entry.
  template <typename Enumerate>
  IndexLists(std::size_t owners, const Enumerate& enumerate) : starts_(owners + 1) {
    enumerate([&](std::uint32_t owner, std::uint32_t /*entry*/) { ++starts_[owner + 1]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    entries_.resize(starts_.back());
    std::vector<std::size_t> next = starts_;
    enumerate([&](std::uint32_t owner, std::uint32_t entry) { entries_[next[owner]++] = entry; });
  }

  /// Appends the list of a new owner.
  void push_back(std::span<const std::uint32_t> entries) {
    entries_.insert(entries_.end(), entries.begin(), entries.end());
    starts_.push_back(entries_.size());
  }

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }

  [[nodiscard]] std::span<const std::uint32_t> operator[](std::size_t owner) const {
    return {entries_.data() + starts_[owner], entries_.data() + starts_[owner + 1]};
  }

private:
  std::vector<std::size_t> starts_{0};
  std::vector<std::uint32_t> entries_;
};

} // namespace gloam
