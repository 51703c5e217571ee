#include "batch/batch.hpp"

#include "batch/listing.hpp"
#include "commands.hpp"
#include "interrupts.hpp"
#include "json.hpp"
#include "output.hpp"
#include "progress.hpp"
#include "wording.hpp"

#include <internal/files.hpp>
#include <program/process.hpp>
#include <program/text.hpp>

#include <gloam/import.hpp>

#include <fmt/core.h>

namespace gloam::cli {
namespace {

/// A child process succeeds with one of these. A killed one may exit with anything, even with 0.
constexpr auto unchanged_status = static_cast<program::Status>(4);
constexpr auto baked_status = static_cast<program::Status>(5);

Listing list_inputs(const program::Arguments& arguments) {
  Listing listing;
  for (const std::filesystem::path operand : arguments.operands())
    if (std::filesystem::is_directory(operand))
      list_folder(
          operand, [](const auto& path) { return is_model_file(path) && !has_baked_name(path); },
          listing);
    else
      list_file(operand, listing);
  if (listing.empty())
    throw Error(ErrorKind::argument,
                fmt::format("there is no model to bake in {}", arguments.operands()[0]));
  return listing;
}

/// Assigns the assets to shards round-robin, in the order of their names.
void keep_shard(const std::string& shard, Listing& listing) {
  const std::vector<std::string_view> parts = program::split(shard, '/');
  if (parts.size() != 2)
    throw Error(ErrorKind::argument, fmt::format("--shard needs K/N, as in 2/8, not '{}'", shard));
  const std::uint64_t count = program::parse_integer(parts[1], "--shard's N", 1, 1'000'000);
  const std::uint64_t own = program::parse_integer(parts[0], "--shard's K", 1, count);
  std::uint64_t dealt = 0;
  for (auto item = listing.begin(); item != listing.end();)
    item = dealt++ % count + 1 == own ? std::next(item) : listing.erase(item);
}

/// "baked", "unchanged" or "failed".
std::string bake_in_child_process(const std::filesystem::path& input,
                                  const std::filesystem::path& output,
                                  const program::Arguments& arguments) {
  std::vector<std::string> words{"bake", fmt::format("--{}={}", child_flag, output.string())};
  for (const auto& [flag, value] : arguments.flags())
    words.push_back(fmt::format("--{}={}", flag, value));
  words.insert(words.end(), {"--", input.string()});
  const std::optional<int> status = program::run_again(words, [&] {
    return program::exit_status_of([&] {
      const Command bake = bake_command();
      return bake.run({bake.usage, std::span(words).subspan(1)});
    });
  });
  if (interrupted())
    throw Error(ErrorKind::cancelled, "the batch was cancelled; run it again to go on from here");
  if (status == static_cast<int>(unchanged_status))
    return "unchanged";
  if (status == static_cast<int>(baked_status))
    return "baked";
  if (status != static_cast<int>(program::Status::bad_input))
    program::print_error(fmt::format("{}: the bake crashed or was killed; the file may be damaged, "
                                     "or too large for the memory",
                                     input.string()));
  return "failed";
}

void print_batch_summary(const Json& report) {
  say(fmt::format("{} in {}: {} baked, {} unchanged, {} failed",
                  counted(report["files"].size(), "model"), duration_text(report["seconds"]),
                  report["baked"].get<int>(), report["unchanged"].get<int>(),
                  report["failed"].get<int>()));
  for (const Json& file : report["files"])
    if (file["result"] == "failed")
      say("  failed: " + file["input"].get<std::string>());
}

} // namespace

std::vector<program::Flag> with_batch_flags(std::vector<program::Flag> flags) {
  flags.insert(
      flags.end(),
      {{"out-dir", "FOLDER", "Bake several models or folders into it, skipping unchanged ones"},
       {"force", "", "With --out-dir, also bake unchanged models"},
       {"shard", "K/N", "With --out-dir, bake only the Kth of N shards (K from 1)"},
       {child_flag, "OUT.glb"}});
  return flags;
}

bool is_batch(const program::Arguments& arguments) {
  if (arguments.has("out-dir")) {
    if (arguments.has("output"))
      throw Error(ErrorKind::argument, "--output does not go with --out-dir");
    return true;
  }
  if (arguments.operands().size() > 1 || std::filesystem::is_directory(arguments.operands()[0]))
    throw Error(ErrorKind::argument, "several models or a folder need --out-dir FOLDER; to name "
                                     "the output of one, use -o");
  for (const char* flag : {"force", "shard"})
    if (arguments.has(flag))
      throw Error(ErrorKind::argument, fmt::format("--{} needs --out-dir FOLDER", flag));
  return false;
}

program::Status run_batch(const program::Arguments& arguments, const BakeOne& bake_one) {
  if (const auto output = arguments.text(child_flag)) {
    std::filesystem::create_directories(std::filesystem::path(*output).parent_path());
    return bake_one(arguments.operands()[0], *output) ? baked_status : unchanged_status;
  }
  const Stopwatch stopwatch;
  const std::filesystem::path folder = *arguments.text("out-dir");
  Listing listing = list_inputs(arguments);
  if (const auto shard = arguments.text("shard"))
    keep_shard(*shard, listing);
  std::filesystem::create_directories(folder);
  if (const auto path = arguments.text("report"))
    check_output(*path, arguments.operands());

  catch_interrupts();
  Json report = {{"version", program::version()},
                 {"baked", 0},
                 {"unchanged", 0},
                 {"failed", 0},
                 {"files", Json::array()}};
  for (const auto& [name, input] : listing) {
    const std::filesystem::path output =
        (folder / (name + baked_extension(input))).generic_string();
    const std::string result = bake_in_child_process(input, output, arguments);
    report[result] = report[result].get<int>() + 1;
    report["files"].push_back(
        {{"input", input.generic_string()}, {"output", output.string()}, {"result", result}});
  }
  report["seconds"] = stopwatch.seconds();
  if (const auto path = arguments.text("report"))
    write_file(*path, json_text(report));
  print_batch_summary(report);
  return report["failed"] == 0 ? program::Status::success : program::Status::bad_input;
}

} // namespace gloam::cli
