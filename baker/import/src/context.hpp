#pragma once

#include <internal/text.hpp>

#include <gloam/import.hpp>

#include <fmt/core.h>

#include <cstdint>
#include <optional>
#include <set>

namespace gloam::importing {

/// Throws. import_file adds the file's name.
template <typename... Values>
[[noreturn]] void fail(ErrorKind kind, fmt::format_string<Values...> format, Values&&... values) {
  throw Error(kind, fmt::format(format, std::forward<Values>(values)...));
}

// Limits on a file's contents. docs/importing.md states the same figures.
void check_depth(std::size_t depth);
void check_point_count(std::size_t count);
void check_shape_count(std::size_t count);

/// The state of one import: the options, access to linked files, and the warnings given so far.
class Context {
public:
  /// `options` must outlive this.
  Context(std::filesystem::path path, const ImportOptions& options)
      : path_(std::move(path)), options_(options) {}

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] const ImportOptions& options() const { return options_; }

  /// The file's stem, for things that have no name of their own.
  [[nodiscard]] std::string model_name() const;

  /// A text file as UTF-8.
  [[nodiscard]] std::string decode(std::string_view bytes);

  /// The bytes of a file that the model refers to. If it is missing or may not be read, nothing,
  /// and a warning that calls it `what` and tells the `effect` on the bake.
  [[nodiscard]] std::optional<std::string>
  read_linked(std::string_view reference, std::string_view what, std::string_view effect);

  /// Compression, instances and sampled curves let a small file describe much. All that is made of
  /// it must fit in a flat allowance plus a multiple of its size.
  void set_file_size(std::uint64_t bytes) { file_size_ = bytes; }
  /// Call this before making `count` items of `size` bytes. Throws if they are over the allowance.
  void charge(std::uint64_t count, std::uint64_t size, std::string_view what);
  /// Likewise, for a node that comes after `known` others.
  void count_node(std::size_t known, std::size_t depth);

  /// Gives each distinct warning once.
  template <typename... Values>
  void warn(fmt::format_string<Values...> format, Values&&... values) {
    report(fmt::format(format, std::forward<Values>(values)...));
  }

  void warn_of_non_polygons() { report("points, lines and free-form surfaces are left out"); }
  void warn_of_color_sets(std::string_view mesh) {
    warn("mesh '{}' has several sets of vertex colours, and keeps only the first", mesh);
  }
  void warn_of_missing_joints(std::string_view mesh) {
    warn("mesh '{}' has skin weights for joints that are not in the file", mesh);
  }

private:
  void report(const std::string& warning);

  std::filesystem::path path_;
  const ImportOptions& options_;
  std::set<std::string> reported_;
  std::uint64_t file_size_ = 0;
  std::uint64_t charged_bytes_ = 0;
};

} // namespace gloam::importing
