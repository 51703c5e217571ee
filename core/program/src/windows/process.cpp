#include <program/process.hpp>

#include <cstdio>
#include <cstdlib>
#include <system_error>
#include <vector>

#include <fcntl.h>
#include <io.h>
#include <process.h>
#include <windows.h>

#ifdef __MINGW32__
// Arguments expands the operands. The C runtime would expand patterns such as --ignore's too.
extern "C" {
int _dowildcard = 0;
}
#endif

namespace gloam::program {
namespace {

/// Quotes a word so that the C runtime of a child reads it back unchanged.
std::string quoted_argument(const std::string& word) {
  std::string quoted = "\"";
  std::size_t backslashes = 0; // Those before a quote count half.
  for (const char letter : word) {
    if (letter == '"')
      quoted.append(backslashes + 1, '\\');
    backslashes = letter == '\\' ? backslashes + 1 : 0;
    quoted += letter;
  }
  return quoted.append(backslashes, '\\') + '"';
}

/// Children join their parent's job, which Windows ends when the parent's handle to it closes.
HANDLE join_job_that_ends_with_us() {
  HANDLE job = CreateJobObjectA(nullptr, nullptr);
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
  limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
  if (SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits) != 0)
    AssignProcessToJobObject(job, GetCurrentProcess());
  return job;
}

} // namespace

/// The manifest has already made the arguments and file names UTF-8.
void prepare_process() {
  SetErrorMode(SEM_FAILCRITICALERRORS |
               SEM_NOGPFAULTERRORBOX); // A batch must not wait for a click.
  static const UINT code_page = GetConsoleOutputCP();
  SetConsoleOutputCP(CP_UTF8);
  std::atexit([] { SetConsoleOutputCP(code_page); });
  for (std::FILE* stream : {stdout, stderr}) {
    const auto handle = reinterpret_cast<HANDLE>(_get_osfhandle(_fileno(stream)));
    if (DWORD mode = 0; GetConsoleMode(handle, &mode) != 0)
      SetConsoleMode(handle, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
    else // A file or a pipe gets the same bytes as on other systems.
      _setmode(_fileno(stream), _O_BINARY);
  }
}

std::optional<int> run_again(std::span<const std::string> words,
                             const std::function<int()>& /*equivalent*/) {
  [[maybe_unused]] static const HANDLE job = join_job_that_ends_with_us();
  std::string program(32768, '\0');
  program.resize(GetModuleFileNameA(nullptr, program.data(), static_cast<DWORD>(program.size())));
  std::vector<std::string> quoted{quoted_argument(program)};
  for (const std::string& word : words)
    quoted.push_back(quoted_argument(word));
  std::vector<const char*> arguments;
  for (const std::string& word : quoted)
    arguments.push_back(word.c_str());
  arguments.push_back(nullptr);
  std::fflush(nullptr);
  const std::intptr_t status = _spawnv(_P_WAIT, program.c_str(), arguments.data());
  if (status == -1)
    throw std::system_error(errno, std::generic_category(), "cannot start a process");
  return static_cast<int>(status);
}

} // namespace gloam::program
