// All that the command needs of the operating system beyond standard C++.
#include "system.hpp"

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <string_view>

#ifdef _WIN32
#include <io.h>
#else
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

} // namespace gloam::cli
