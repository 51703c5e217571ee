#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace gloam::program {

enum class Status {
  success = 0,
  mismatch = 1,      ///< A comparison failed.
  bad_input = 2,     ///< Bad usage or input.
  interrupted = 130, ///< What a shell reports for Ctrl-C.
};

[[nodiscard]] std::string_view version();

/// Prints to stderr. Fits gloam::WarningCallback.
void warn(const std::string& message);

/// Prints to stderr, for a recoverable failure. Otherwise throw gloam::Error.
void print_error(std::string_view message);

/// Calls `body`, prints what it throws, and checks that stdout took all that was written.
[[nodiscard]] int exit_status_of(const std::function<Status()>& body) noexcept;

/// The whole of main: prepares the process, and calls `body` with the words after the program's
/// name.
[[nodiscard]] int run(int argc, const char* const* argv,
                      const std::function<Status(std::span<const std::string>)>& body) noexcept;

} // namespace gloam::program
