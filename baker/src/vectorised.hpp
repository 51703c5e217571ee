#pragma once

/// Compiles a function, with all that it calls, for several widths of vector, and picks one when
/// the program starts. Sums keep their written order, so all widths give the same bits.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define GLOAM_VECTORISED __attribute__((flatten, target_clones("avx512f", "avx2", "default")))
#else
#define GLOAM_VECTORISED
#endif

namespace gloam {

/// Starts to load a cache line that will be read soon.
inline void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
#endif
}

} // namespace gloam
