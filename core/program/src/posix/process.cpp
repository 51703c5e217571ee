#include <program/process.hpp>

#include <internal/system.hpp>

#include <array>
#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>

#include <memory>
#endif

namespace gloam::program {

/// Each pass of a bake allocates and frees megabytes. By default glibc returns them to the kernel,
/// and the page faults then take a fifth of the time.
void prepare_process() {
#ifdef __GLIBC__
  constexpr int megabyte = 1 << 20;
  mallopt(M_MMAP_THRESHOLD, 32 * megabyte); // The most that it takes.
  mallopt(M_TRIM_THRESHOLD, 256 * megabyte);
  mallopt(M_TOP_PAD, 8 * megabyte);
  // Grows the heap, which costs no memory until it is used, and asks for huge pages in it.
  constexpr std::size_t huge_page = std::size_t{2} * megabyte;
  std::array<void*, 6> blocks{};
  for (void*& block : blocks) {
    std::size_t size = 15 * huge_page;
    void* start = block = std::malloc(size);
    if (start != nullptr && std::align(huge_page, huge_page, start, size) != nullptr)
      madvise(start, size, MADV_HUGEPAGE);
  }
  for (void* block : blocks)
    std::free(block);
#endif
}

std::optional<int> run_again(std::span<const std::string> /*words*/,
                             const std::function<int()>& equivalent) {
  return run_apart(equivalent);
}

} // namespace gloam::program
