#include <internal/system.hpp>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <string>
#include <system_error>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <share.h>
#include <sys/stat.h>

#include <chrono>
#include <thread>
#else
#include <fcntl.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#endif
#ifdef __linux__
#include <sys/prctl.h>
#endif

namespace gloam {
namespace {

[[maybe_unused]] std::atomic<int> running_child = 0;

} // namespace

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

FolderLock::FolderLock(const std::filesystem::path& folder) {
#ifdef _WIN32
  // Nobody else can open this file, and it is deleted when it is closed or the process ends.
  const std::filesystem::path path = folder / ".gloam.lock";
  for (int tries = 0; tries < 1200; ++tries) {
    descriptor_ = _wsopen(path.c_str(), _O_CREAT | _O_TEMPORARY | _O_WRONLY, _SH_DENYRW, _S_IWRITE);
    if (descriptor_ >= 0 || errno != EACCES)
      break;
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
#else
  descriptor_ = open(folder.c_str(), O_RDONLY | O_CLOEXEC);
  while (descriptor_ >= 0 && flock(descriptor_, LOCK_EX) != 0 && errno == EINTR) {
  }
#endif
}

FolderLock::~FolderLock() {
  if (descriptor_ >= 0)
    close(descriptor_);
}

bool stderr_is_terminal() {
  const char* terminal = std::getenv("TERM");
  return isatty(2) != 0 && (terminal == nullptr || std::string_view(terminal) != "dumb");
}

std::optional<int> run_apart(const std::function<int()>& work) {
#if defined(_WIN32) || defined(__EMSCRIPTEN__)
  return work();
#else
  std::signal(SIGCHLD, SIG_DFL); // If it is ignored, a child's status is thrown away.
  std::fflush(nullptr);
  [[maybe_unused]] const pid_t parent = getpid();
  const pid_t child = fork();
  if (child < 0)
    throw std::system_error(errno, std::generic_category(), "cannot start a process");
  if (child == 0) {
#ifdef __linux__
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() != parent)
      std::_Exit(EXIT_FAILURE);
#endif
    for (const int signal : {SIGINT, SIGTERM}) // The parent's handlers are about its own work.
      if (std::signal(signal, SIG_DFL) == SIG_IGN)
        std::signal(signal, SIG_IGN);
    const int result = work();
    std::fflush(nullptr);
    std::_Exit(result);
  }
  running_child = child;
  int status = 0;
  pid_t ended = 0;
  while ((ended = waitpid(child, &status, 0)) < 0 && errno == EINTR) {
  }
  running_child = 0;
  if (ended < 0)
    throw std::system_error(errno, std::generic_category(), "cannot wait for a process");
  return WIFEXITED(status) ? std::optional(WEXITSTATUS(status)) : std::nullopt;
#endif
}

void signal_child([[maybe_unused]] int signal) {
#if !defined(_WIN32) && !defined(__EMSCRIPTEN__)
  if (const int child = running_child; child != 0)
    kill(child, signal);
#endif
}

void limit_process([[maybe_unused]] std::uint64_t more_bytes,
                   [[maybe_unused]] std::uint64_t seconds) {
#if !defined(_WIN32) && !defined(__EMSCRIPTEN__)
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
