#include <internal/system.hpp>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <string>
#include <system_error>

#ifdef _WIN32
#include <io.h>
#else
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#endif

namespace gloam {

std::FILE* open_nameless([[maybe_unused]] const std::filesystem::path& folder) {
#ifdef __linux__
  const int descriptor = open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  return descriptor < 0 ? nullptr : fdopen(descriptor, "wb");
#else
  return nullptr;
#endif
}

bool give_name([[maybe_unused]] std::FILE* nameless,
               [[maybe_unused]] const std::filesystem::path& path) {
#ifdef __linux__
  const std::string self = "/proc/self/fd/" + std::to_string(fileno(nameless));
  return linkat(AT_FDCWD, self.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0;
#else
  return false;
#endif
}

bool stderr_is_terminal() {
  const char* terminal = std::getenv("TERM");
  return isatty(2) != 0 && (terminal == nullptr || std::string_view(terminal) != "dumb");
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

void limit_process([[maybe_unused]] std::uint64_t more_bytes,
                   [[maybe_unused]] std::uint64_t seconds) {
#ifndef _WIN32
  const auto limit = [](auto resource, rlim_t value) {
    const rlimit both{value, value};
    setrlimit(resource, &both); // It fails only where the limit is lower already.
  };
  limit(RLIMIT_CORE, 0);
  limit(RLIMIT_CPU, seconds);
  if (std::uint64_t pages = 0; std::ifstream("/proc/self/statm") >> pages)
    limit(RLIMIT_AS, pages * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE)) + more_bytes);
  dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
#endif
}

} // namespace gloam
