#pragma once

#include <cstdint>

namespace gloam {

/// The output function of SplitMix64 (Steele, Lea and Flood), used as a 64-bit hash.
[[nodiscard]] constexpr std::uint64_t scramble(std::uint64_t bits) {
  bits += 0x9E3779B97F4A7C15U;
  bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
  return bits ^ (bits >> 31U);
}

/// 32 bits as a fraction in [0, 1).
[[nodiscard]] constexpr double fraction_of(std::uint32_t bits) {
  return bits * 0x1p-32;
}

} // namespace gloam
