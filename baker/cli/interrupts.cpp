#include "interrupts.hpp"

#include <internal/system.hpp>

#include <atomic>
#include <csignal>

namespace gloam::cli {
namespace {

std::atomic<bool> interrupt_seen = false;

void note_interrupt(int signal) {
  interrupt_seen = true;
  signal_child(signal);
  std::signal(signal, SIG_DFL);
}

} // namespace

void catch_interrupts() {
  std::signal(SIGINT, note_interrupt);
  std::signal(SIGTERM, note_interrupt);
#ifdef SIGBREAK
  std::signal(SIGBREAK, note_interrupt);
#endif
}

bool interrupted() {
  return interrupt_seen;
}

} // namespace gloam::cli
