// All that the command needs of the operating system beyond standard C++.
#include "system.hpp"

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <string_view>
#include <system_error>

#ifdef _WIN32
#include <io.h>
#else
#include <sys/wait.h>
#include <unistd.h>
#endif

namespace gloam::cli {
namespace {

std::atomic<bool> interrupt_seen = false;

void note_interrupt(int signal) {
  interrupt_seen = true;
  std::signal(signal, SIG_DFL);
}

} // namespace

bool stderr_is_terminal() {
  const char* terminal = std::getenv("TERM");
  return isatty(2) != 0 && (terminal == nullptr || std::string_view(terminal) != "dumb");
}

void catch_interrupts() {
  std::signal(SIGINT, note_interrupt);
  std::signal(SIGTERM, note_interrupt);
}

bool interrupted() {
  return interrupt_seen;
}

std::optional<int> run_apart(const std::function<int()>& work) {
#ifdef _WIN32
  return work();
#else
  std::signal(SIGCHLD, SIG_DFL); // If it is ignored, a child's status is thrown away.
  std::fflush(nullptr);
  const pid_t child = fork();
  if (child < 0)
    throw std::system_error(errno, std::generic_category(), "cannot start a process");
  if (child == 0) {
    const int result = work();
    std::fflush(nullptr);
    std::_Exit(result);
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0)
    if (errno != EINTR)
      throw std::system_error(errno, std::generic_category(), "cannot wait for a process");
  return WIFEXITED(status) ? std::optional(WEXITSTATUS(status)) : std::nullopt;
#endif
}

} // namespace gloam::cli
