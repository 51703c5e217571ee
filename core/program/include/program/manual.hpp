#pragma once

#include <program/arguments.hpp>

namespace gloam::program {

/// What --help prints.
[[nodiscard]] std::string help_text(const Usage& usage);

/// What the build installs beside a program, made from the flags that it parses. `form` is "man"
/// for a manual page in roff, or "bash" for a completion script. `usages` has one entry for each
/// command ("gloam bake"), or just one for a program that has no commands.
[[nodiscard]] std::string manual(std::string_view form, std::string_view program,
                                 std::string_view summary, std::span<const Usage> usages);

} // namespace gloam::program
