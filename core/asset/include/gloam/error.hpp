#pragma once

#include <functional>
#include <stdexcept>
#include <string>

namespace gloam {

enum class ErrorKind {
  argument,    ///< A setting, name or array that the caller passed is wrong.
  file,        ///< A file could not be read or written.
  malformed,   ///< A file breaks the rules of its format.
  unsupported, ///< A file is valid, but needs something that gloam cannot do.
  limit,       ///< A file is larger than a stated limit.
  device,      ///< Embree or OpenGL failed.
  cancelled,   ///< The progress callback asked to stop.
};

/// The one exception of gloam's libraries. Its text names the file, the thing in it and the remedy.
/// It may quote names from the file as they are, control characters included.
class Error : public std::runtime_error {
public:
  Error(ErrorKind kind, const std::string& description)
      : std::runtime_error(description), kind_(kind) {}

  [[nodiscard]] ErrorKind kind() const noexcept { return kind_; }

private:
  ErrorKind kind_;
};

/// Receives a warning for each kind of repair or omission. May be empty.
using WarningCallback = std::function<void(const std::string&)>;

} // namespace gloam
