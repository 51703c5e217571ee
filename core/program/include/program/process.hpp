#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>

// What the programs, but not the libraries, ask of the operating system.
namespace gloam::program {

/// Call this once, first in main. It tunes the heap, and sets up a Windows console for UTF-8.
void prepare_process();

/// Runs this program again with the arguments `words`, and returns its exit status; nothing, if a
/// signal ended it. Where there is fork, the child calls `equivalent` instead, which must do the
/// same.
[[nodiscard]] std::optional<int> run_again(std::span<const std::string> words,
                                           const std::function<int()>& equivalent);

} // namespace gloam::program
