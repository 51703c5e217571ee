#pragma once

#include <gloam/error.hpp>

#include <tbb/info.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace gloam {

/// The number of threads to use for BakeContext::threads.
[[nodiscard]] inline int thread_count(int threads) {
  if (threads < 0)
    throw Error(ErrorKind::argument, "threads must be 0 (one for each core) or more");
  const int cores = tbb::info::default_concurrency();
  return threads > 0 ? std::min(threads, cores) : cores;
}

/// Calls `body(begin, end)` in parallel on chunks of `size` that cover [0, count). The chunks do
/// not depend on the thread count, which keeps results deterministic.
template <typename Body>
void for_each_chunk(std::size_t count, std::size_t size, const Body& body) {
  tbb::parallel_for(std::size_t{0}, (count + size - 1) / size, [&](std::size_t chunk) {
    body(static_cast<std::uint32_t>(chunk * size),
         static_cast<std::uint32_t>(std::min(count, (chunk + 1) * size)));
  });
}

/// Calls `body(index)` in parallel for each index below `count`. Meant for cheap bodies.
template <typename Body>
void for_each_index(std::size_t count, const Body& body) {
  for_each_chunk(count, 128, [&](std::uint32_t begin, std::uint32_t end) {
    for (std::uint32_t index = begin; index < end; ++index)
      body(index);
  });
}

} // namespace gloam
