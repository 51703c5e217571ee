#include "context.hpp"

#include <internal/files.hpp>
#include <internal/paths.hpp>

namespace gloam::importing {
namespace {

void check_limit(std::size_t count, std::size_t most, std::string_view what) {
  if (count > most)
    fail(ErrorKind::limit, "it has more than the limit of {} {}", most, what);
}

} // namespace

void check_hierarchy(std::size_t node_count, std::size_t depth) {
  check_limit(node_count, 1'000'000, "nodes");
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

std::optional<std::string> Context::read_linked(std::string_view reference, std::string_view what) {
  const std::filesystem::path folder = folder_of(path_);
  // A model that has been moved still names the folders of its author's computer.
  const std::string name(reference.substr(reference.find_last_of("/\\") + 1));
  bool is_outside = false;
  for (const std::string& guess : {std::string(reference), name, "textures/" + name})
    if (const auto file = find_file(folder, guess)) {
      if (options_.allow_outside_files || is_inside(folder, *file))
        return read_file(*file);
      is_outside = true;
    }
  if (is_outside)
    warn("{} '{}' lies outside the model's folder and is left out; move it there or pass "
         "--allow-outside-files",
         what, reference);
  else
    warn("{} '{}' was not found and is left out; put it beside the model", what, reference);
  return std::nullopt;
}

void Context::report(const std::string& warning) {
  if (options_.on_warning && reported_.insert(warning).second)
    options_.on_warning(fmt::format("{}: {}", to_utf8(path_), warning));
}

} // namespace gloam::importing
