#include <program/run.hpp>

#include <program/process.hpp>
#include <program/text.hpp>

#include <gloam/error.hpp>

#include <cstdio>
#include <new>
#include <vector>

namespace gloam::program {
namespace {

/// Later lines (a shader compiler's log, say) are indented, so that none looks like a new message.
void print_message(std::string_view label, std::string_view message) {
  std::string text;
  for (const std::string_view line : split(message, '\n'))
    text.append(text.empty() ? label : "  ").append(printable(line)).append("\n");
  std::fflush(stdout);
  std::fputs(text.c_str(), stderr);
  std::fflush(stderr); // Windows buffers it in a pipe.
}

} // namespace

std::string_view version() {
  return GLOAM_VERSION;
}

void warn(const std::string& message) {
  print_message("warning: ", message);
}

void print_error(std::string_view message) {
  print_message("error: ", message);
}

int run(int argc, const char* const* argv,
        const std::function<Status(std::span<const std::string>)>& body) noexcept {
  prepare_process();
  return exit_status_of(
      [&] { return body(std::vector<std::string>(argv + (argc > 0 ? 1 : 0), argv + argc)); });
}

int exit_status_of(const std::function<Status()>& body) noexcept {
  Status status = Status::bad_input;
  try {
    const Status result = body();
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
      throw Error(ErrorKind::file, "cannot write to standard output; is the disk full?");
    status = result;
  } catch (const Error& error) {
    print_error(error.what());
    status = error.kind() == ErrorKind::cancelled ? Status::interrupted : Status::bad_input;
  } catch (const std::bad_alloc&) {
    std::fputs("error: out of memory\n", stderr);
  } catch (const std::exception& error) {
    print_error(error.what());
  }
  return static_cast<int>(status);
}

} // namespace gloam::program
