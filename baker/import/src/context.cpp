#include "context.hpp"

#include <internal/files.hpp>
#include <internal/paths.hpp>

namespace gloam::importing {
namespace {

constexpr std::uint64_t flat_allowance = std::uint64_t{64} << 20;
constexpr std::uint64_t allowance_per_file_byte = 64;
constexpr std::uint64_t bytes_per_node = 2048; ///< Most of it is the node's JSON in the output.

void check_limit(std::size_t count, std::size_t limit, std::string_view what) {
  if (count > limit)
    fail(ErrorKind::limit, "it has more than the limit of {} {}", limit, what);
}

} // namespace

void check_depth(std::size_t depth) {
  check_limit(depth, 512, "levels of nesting, or a node that is its own ancestor");
}

void check_point_count(std::size_t count) {
  check_limit(count, 500'000'000, "vertices");
}

void check_shape_count(std::size_t count) {
  check_limit(count, 10'000, "targets on one mesh");
}

std::string Context::model_name() const {
  return decode_text(to_utf8(path_.stem()));
}

std::string Context::decode(std::string_view bytes) {
  return decode_text(bytes, [&](const std::string& warning) { report(warning); });
}

std::optional<std::string> Context::read_linked(std::string_view reference, std::string_view what,
                                                std::string_view effect) {
  const std::filesystem::path folder = folder_of(path_);
  // A model that has been moved still names the folders of its author's computer.
  bool is_outside = false;
  for (const auto guess : {reference, reference.substr(reference.find_last_of("/\\") + 1)})
    if (const auto file = find_file(folder, guess)) {
      if (options_.allow_outside_files || is_inside(folder, *file))
        return read_file(*file);
      is_outside = true;
    }
  if (const auto file = find_texture(folder, reference, options_.texture_folders))
    return read_file(*file);
  warn("{} '{}' {}, so {}; put it beside the model, or name its folder with --textures{}", what,
       reference, is_outside ? "lies outside the model's folder" : "was not found", effect,
       is_outside ? ", or pass --allow-outside-files" : "");
  return std::nullopt;
}

void Context::charge(std::uint64_t count, std::uint64_t size, std::string_view what) {
  const std::uint64_t allowed = // No array that is charged for can overflow a 32-bit size.
      std::min<std::uint64_t>(flat_allowance + allowance_per_file_byte * file_size_, SIZE_MAX);
  if (size > 0 && count > (allowed - charged_bytes_) / size)
    fail(ErrorKind::limit,
         "its {} take the decoded data over the limit of {} MiB for a file of this size", what,
         allowed >> 20);
  charged_bytes_ += count * size;
}

void Context::count_node(std::size_t known, std::size_t depth) {
  check_limit(known, 1'000'000, "nodes");
  check_depth(depth);
  charge(1, bytes_per_node, "nodes and their instances");
}

void Context::report(const std::string& warning) {
  if (options_.on_warning && reported_.insert(warning).second)
    options_.on_warning(fmt::format("{}: {}", to_utf8(path_), warning));
}

} // namespace gloam::importing
