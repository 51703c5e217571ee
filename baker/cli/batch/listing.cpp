#include "batch/listing.hpp"

#include <internal/paths.hpp>

#include <gloam/error.hpp>

#include <fmt/core.h>

namespace gloam::cli {
namespace {

void list_as(std::filesystem::path name, const std::filesystem::path& path, Listing& listing) {
  if (has_baked_name(name))
    name.replace_extension();
  const auto [place, is_new] = listing.emplace(name.replace_extension().generic_string(), path);
  if (!is_new && place->second != path)
    throw Error(ErrorKind::argument,
                fmt::format("{} and {} would both be the asset {}; rename or move one",
                            place->second.string(), path.string(), place->first));
}

} // namespace

bool has_baked_name(const std::filesystem::path& path) {
  return extension_of(path.stem()) == ".baked";
}

void list_file(const std::filesystem::path& path, Listing& listing) {
  list_as(path.filename(), path, listing);
}

void list_folder(const std::filesystem::path& folder,
                 const std::function<bool(const std::filesystem::path&)>& wanted,
                 Listing& listing) {
  for (std::filesystem::recursive_directory_iterator entry(folder), end; entry != end; ++entry)
    if (entry->path().filename().string().starts_with('.'))
      entry.disable_recursion_pending();
    else if (!entry->is_directory() && wanted(entry->path()))
      list_as(entry->path().lexically_relative(folder), entry->path(), listing);
}

} // namespace gloam::cli
