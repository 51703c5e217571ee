#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace gloam {

/// One bit per ray for many hemispheres. Threads may write to different hemispheres concurrently.
class RayBits {
public:
  RayBits() = default;
  RayBits(std::size_t hemispheres, std::size_t rays)
      : width_((rays + 63) / 64), words_(hemispheres * width_) {}

  [[nodiscard]] std::span<std::uint64_t> operator[](std::size_t hemisphere) {
    return {words_.data() + hemisphere * width_, width_};
  }
  [[nodiscard]] std::span<const std::uint64_t> operator[](std::size_t hemisphere) const {
    return {words_.data() + hemisphere * width_, width_};
  }

  [[nodiscard]] bool test(std::size_t hemisphere, std::uint32_t ray) const {
    return (words_[hemisphere * width_ + ray / 64] >> (ray % 64) & 1U) != 0;
  }
  void set(std::size_t hemisphere, std::uint32_t ray, bool only_if = true) {
    words_[hemisphere * width_ + ray / 64] |= std::uint64_t{only_if} << (ray % 64);
  }

  RayBits& operator^=(const RayBits& other) {
    std::ranges::transform(words_, other.words_, words_.begin(), std::bit_xor());
    return *this;
  }

private:
  std::size_t width_ = 0;
  std::vector<std::uint64_t> words_;
};

/// One bit per ray of one hemisphere.
using RayMask = std::vector<std::uint64_t>;

[[nodiscard]] inline RayMask full_mask(std::size_t rays) {
  RayMask mask((rays + 63) / 64, UINT64_MAX);
  mask.back() >>= 64 * mask.size() - rays;
  return mask;
}

inline void set_bit(std::span<std::uint64_t> bits, std::uint32_t index) {
  bits[index / 64] |= std::uint64_t{1} << (index % 64);
}

/// Calls `visit(index)` for each bit that is set.
template <typename Visit>
void for_each_bit(std::span<const std::uint64_t> bits, const Visit& visit) {
  for (std::size_t word = 0; word < bits.size(); ++word)
    for (std::uint64_t left = bits[word]; left != 0; left &= left - 1)
      visit(static_cast<std::uint32_t>(64 * word + std::countr_zero(left)));
}

[[nodiscard]] inline std::uint32_t count_bits(std::span<const std::uint64_t> bits) {
  std::uint32_t count = 0;
  for (const std::uint64_t word : bits)
    count += std::popcount(word);
  return count;
}

} // namespace gloam
