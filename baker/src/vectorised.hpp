#pragma once

#include <gloam/evaluate_kernels.h> // For GLOAM_VECTORISED.

#include <span>

namespace gloam {

/// Starts to load a cache line that will be read soon.
inline void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
#endif
}

template <typename Item>
void prefetch_all(std::span<const Item> items) {
  const std::span<const std::byte> bytes = std::as_bytes(items);
  for (std::size_t at = 0; at < bytes.size(); at += 64)
    prefetch(&bytes[at]);
}

} // namespace gloam
