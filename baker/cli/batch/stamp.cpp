#include "batch/stamp.hpp"

#include "batch/batch.hpp"

#include <internal/files.hpp>
#include <program/run.hpp>

#include <fmt/core.h>

#include <map>
#include <random>
#include <set>

namespace gloam::cli {
namespace {

std::string hash_of(std::string_view bytes) {
  return fmt::format("{:016x}", std::hash<std::string_view>()(bytes));
}

/// Saving gathers all that the document was read from into one file.
std::string hash_of(const Document& document, const std::filesystem::path& scratch) {
  document.save(scratch);
  const std::string bytes = read_file(scratch);
  std::filesystem::remove(scratch);
  return hash_of(bytes);
}

std::string output_affecting_flags(const program::Arguments& arguments) {
  const std::set<std::string> others{"out-dir", "force",    "shard",    "threads",
                                     "report",  "settings", "progress", child_flag};
  std::multimap<std::string, std::string> flags(arguments.flags().begin(), arguments.flags().end());
  std::string text;
  for (const auto& [name, value] : flags)
    if (!others.contains(name))
      text += fmt::format("--{}={}\n", name, value);
  return text;
}

} // namespace

Stamp::Stamp(std::vector<std::filesystem::path> outputs, const Document& input,
             const BakeSettings& settings, const program::Arguments& arguments)
    : outputs_(std::move(outputs)),
      path_(outputs_[0].parent_path() / ("." + outputs_[0].filename().string() + ".stamp")) {
  const std::filesystem::path scratch =
      fmt::format("{}.{:08x}.glb", path_.string(), std::random_device()());
  sources_ = fmt::format("gloam {}\n{}input {}\n", program::version(),
                         output_affecting_flags(arguments), hash_of(input, scratch));
  for (const Occluder& occluder : settings.occluders)
    sources_ += fmt::format("occluder {}\n", hash_of(make_document(*occluder.character), scratch));
  for (const MotionSource& source : settings.motions)
    if (source.character)
      sources_ += fmt::format("motion {}\n", hash_of(make_document(*source.character), scratch));
}

std::string Stamp::text() const {
  std::string text = sources_;
  for (const std::filesystem::path& output : outputs_)
    text +=
        fmt::format("output {}\n",
                    std::filesystem::is_regular_file(output) ? hash_of(read_file(output)) : "none");
  return text;
}

bool Stamp::is_current() const {
  return std::filesystem::is_regular_file(path_) && read_file(path_) == text();
}

void Stamp::write() const {
  write_file(path_, text());
}

} // namespace gloam::cli
