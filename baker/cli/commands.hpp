#pragma once

#include <program/arguments.hpp>
#include <program/run.hpp>

namespace gloam::cli {

struct Command {
  std::string name{};
  program::Usage usage{};
  program::Status (*run)(const program::Arguments&) = nullptr;
};

[[nodiscard]] Command bake_command();
[[nodiscard]] Command info_command();
[[nodiscard]] Command values_command();
[[nodiscard]] Command export_command();
[[nodiscard]] Command maps_command();
[[nodiscard]] Command diff_command();
[[nodiscard]] Command verify_command();

} // namespace gloam::cli
