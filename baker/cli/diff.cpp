#include "batch/listing.hpp"
#include "commands.hpp"
#include "input.hpp"
#include "output.hpp"
#include "regression/baseline.hpp"
#include "regression/files.hpp"
#include "regression/reports.hpp"
#include "wording.hpp"

#include <internal/files.hpp>
#include <program/pose_flags.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace gloam::cli {
namespace {

void update_baseline(const std::filesystem::path& baseline, const std::filesystem::path& model,
                     const program::Arguments& arguments) {
  if (!is_baseline(baseline)) {
    throw Error(ErrorKind::argument,
                fmt::format("--update would overwrite {}; the first file's name must end in "
                            ".baseline",
                            baseline.string()));
  }
  check_output(baseline, {});
  write_baseline(open_snapshot(model, arguments), baseline);
  say(fmt::format("Updated {} from {}", baseline.string(), model.string()));
}

void check_diff_flags(const program::Arguments& arguments) {
  const bool folders = std::filesystem::is_directory(arguments.operands()[1]);
  if (folders != std::filesystem::is_directory(arguments.operands()[0]) &&
      !(folders && arguments.has("update")))
    throw Error(ErrorKind::argument, fmt::format("{} and {} must be two files or two folders",
                                                 arguments.operands()[0], arguments.operands()[1]));
  (void)read_tolerance(arguments);
  for (const char* flag : {"tolerance", "json", "junit", "output"}) {
    if (arguments.has("update") && arguments.has(flag)) {
      throw Error(ErrorKind::argument,
                  fmt::format("--update compares nothing, so leave out --{}", flag));
    }
  }
  if (const auto path = arguments.text("junit"))
    check_output(*path, arguments.operands());
  if (const auto path = arguments.text("output")) {
    check_model_output(*path, arguments.operands());
    if (folders || is_baseline(arguments.operands()[1])) {
      throw Error(ErrorKind::argument,
                  "--output needs B to be a model, not a baseline or a folder");
    }
  }
}

program::Status report_comparisons(std::span<const Comparison> comparisons,
                                   const program::Arguments& arguments) {
  if (const auto path = arguments.text("junit"))
    write_file(*path, comparisons_junit(comparisons));
  if (arguments.has("json"))
    fmt::print("{}", comparisons_json(comparisons));
  else
    print_comparisons(comparisons);
  return std::ranges::all_of(comparisons, passed) ? program::Status::success
                                                  : program::Status::mismatch;
}

Comparison failure(std::string before, std::string after, std::string cause) {
  return {.before = std::move(before),
          .after = std::move(after),
          .causes = {{CauseKind::file, std::move(cause)}}};
}

Listing list_bakes(const std::filesystem::path& folder) {
  Listing listing;
  list_folder(
      folder,
      [](const auto& path) {
        return is_baseline(path) || (is_model_file(path) && has_baked_name(path));
      },
      listing);
  return listing;
}

void update_baselines(const std::filesystem::path& folder, const Listing& bakes,
                      const program::Arguments& arguments) {
  for (const auto& [name, bake] : bakes) {
    const std::filesystem::path baseline = folder / (name + ".baseline");
    std::filesystem::create_directories(baseline.parent_path());
    update_baseline(baseline, bake, arguments);
  }
  for (const auto& [name, path] : list_bakes(folder))
    if (!bakes.contains(name))
      program::warn(fmt::format("{} has no bake any more; delete it", path.string()));
}

/// A file that cannot be read fails, and makes the status that of bad input.
program::Status diff_folders(const Listing& before, const Listing& after,
                             const program::Arguments& arguments) {
  std::vector<Comparison> comparisons;
  bool readable = true;
  for (const auto& [name, path] : before) {
    try {
      comparisons.push_back(after.contains(name)
                                ? compare_files(path, after.at(name), arguments)
                                : failure(path.string(), "", "asset " + name + " is missing"));
    } catch (const Error& error) {
      comparisons.push_back(failure(path.string(), after.at(name).string(), error.what()));
      readable = false;
    }
  }
  for (const auto& [name, path] : after)
    if (!before.contains(name))
      comparisons.push_back(failure("", path.string(), "asset " + name + " was added"));
  const program::Status status = report_comparisons(comparisons, arguments);
  return readable ? status : program::Status::bad_input;
}

program::Status run_diff(const program::Arguments& arguments) {
  const std::filesystem::path before = arguments.operands()[0];
  const std::filesystem::path after = arguments.operands()[1];
  check_diff_flags(arguments);
  if (std::filesystem::is_directory(after)) {
    const Listing bakes = list_bakes(after);
    if (bakes.empty())
      throw Error(ErrorKind::argument,
                  fmt::format("there is no *.baked.glb in {}", after.string()));
    if (!arguments.has("update"))
      return diff_folders(list_bakes(before), bakes, arguments);
    update_baselines(before, bakes, arguments);
  } else if (arguments.has("update")) {
    update_baseline(before, after, arguments);
  } else {
    const Comparison comparison = compare_files(before, after, arguments);
    return report_comparisons({&comparison, 1}, arguments);
  }
  return program::Status::success;
}

} // namespace

Command diff_command() {
  return {
      "diff",
      {.command = "gloam diff",
       .summary =
           "Compare two bakes, and name what changed in the model or in the occlusion.\n"
           "A is the expected one. Each is a baked model, a .baseline file, or a folder of them.\n"
           "The exit status is 1 if they differ.",
       .operands = {"A", "B"},
       .flags = with_input_flags({
           {"tolerance", "T",
            "Largest difference in the values that passes; 0 is none (default: the noise of the "
            "rays)"},
           program::hide_flag(),
           {"update", "", "Write B to the baseline A"},
           {"json", "", "Print JSON"},
           {"junit", "OUT.xml", "Write JUnit XML"},
           {"o,output", "OUT.glb", "Write B with colours that show what changed"},
       }),
       .examples = {"gloam diff old.baked.glb new.baked.glb",
                    "gloam diff head.baseline head.baked.glb --update",
                    "gloam diff head.baseline head.baked.glb --junit head.xml -o moved.glb",
                    "gloam diff baselines/ baked/"}},
      run_diff};
}

} // namespace gloam::cli
