#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <functional>
#include <optional>

// All that gloam's libraries need of the operating system beyond standard C++.
namespace gloam {

/// A new file in `folder` that is gone once it is closed, unless it was given a name.
/// Null where the system has no such files.
[[nodiscard]] std::FILE* open_nameless(const std::filesystem::path& folder);
[[nodiscard]] bool give_name(std::FILE* nameless, const std::filesystem::path& path);

/// While it lives, other processes wait to lock the same folder. Where the file system has no
/// locks, it does nothing.
class FolderLock {
public:
  explicit FolderLock(const std::filesystem::path& folder);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

private:
  int descriptor_ = -1;
};

/// Whether stderr is a terminal that can redraw a line.
[[nodiscard]] bool stderr_is_terminal();

/// Calls `work` in a child process, and returns its result, from 0 to 255; nothing, if it crashed.
/// The program must have started no threads. Windows has no fork, so there it is a plain call.
/// On Linux the child dies with its parent.
[[nodiscard]] std::optional<int> run_apart(const std::function<int()>& work);

/// Sends a signal to the child of a running run_apart, if any. A signal handler may call it.
void signal_child(int signal);

/// For a child of run_apart that may crash: limits its further memory (on Linux) and its processor
/// time, and turns off its core dump and its stderr. Does nothing on Windows.
void limit_process(std::uint64_t more_bytes, std::uint64_t seconds);

} // namespace gloam
