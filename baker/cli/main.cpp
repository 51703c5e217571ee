#include "commands.hpp"

#include <program/manual.hpp>
#include <program/text.hpp>

#include <gloam/error.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace gloam::cli {
namespace {

std::string overview(const std::vector<Command>& commands) {
  std::string text = "gloam bakes ambient occlusion that moves with a character.\n\n"
                     "Usage:\n  gloam COMMAND [ARGUMENT]...\n\nCommands:\n";
  for (const Command& command : commands) {
    text += fmt::format("  {:8}{}\n", command.name,
                        program::split(command.usage.summary, '\n').front());
  }
  return text + "\n'gloam COMMAND --help' lists a command's flags; 'gloam --version' the version.\n"
                "Exit status: 0 success, 1 a comparison failed, 2 bad usage or input.\n\n"
                "Example:\n  gloam bake head.glb -o head.baked.glb\n";
}

const Command& find_command(const std::vector<Command>& commands, const std::string& name) {
  const auto command = std::ranges::find(commands, name, &Command::name);
  if (command == commands.end()) {
    throw Error(ErrorKind::argument,
                fmt::format("there is no command '{}'; see 'gloam --help'", name));
  }
  return *command;
}

program::Status dispatch(std::span<const std::string> words) {
  const std::vector commands{bake_command(),   info_command(),   values_command(), diff_command(),
                             verify_command(), export_command(), maps_command()};
  if (words.empty()) {
    fmt::print(stderr, "{}", overview(commands));
    return program::Status::bad_input;
  }
  if (words[0] == "--version") {
    fmt::print("gloam {}\n", program::version());
  } else if (words[0] == "--manual" && words.size() == 2) {
    std::vector<program::Usage> usages;
    std::ranges::transform(commands, std::back_inserter(usages), &Command::usage);
    fmt::print("{}",
               manual(words[1], "gloam", "bake occlusion that moves with a character", usages));
  } else if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") {
    fmt::print("{}", words.size() > 1 ? help_text(find_command(commands, words[1]).usage)
                                      : overview(commands));
  } else {
    const Command& command = find_command(commands, words[0]);
    const program::Arguments arguments(command.usage, words.subspan(1));
    if (!arguments.has("help"))
      return command.run(arguments);
    fmt::print("{}", help_text(command.usage));
  }
  return program::Status::success;
}

} // namespace
} // namespace gloam::cli

int main(int argc, char** argv) {
  return gloam::program::run(argc, argv, gloam::cli::dispatch);
}
