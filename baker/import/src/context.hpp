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

// What a file may ask for. docs/importing.md states the same figures.
inline constexpr std::uint64_t max_numbers = 500'000'000; ///< In FBX arrays, and in sampled clips.
void check_hierarchy(std::size_t node_count, std::size_t depth);
void check_point_count(std::size_t count);
void check_shape_count(std::size_t count);

/// The reading of one model: where its linked files are, and who hears its warnings.
class Context {
public:
  /// `options` must outlive this.
  Context(std::filesystem::path path, const ImportOptions& options)
      : path_(std::move(path)), options_(options) {}

  /// The file's stem, for things that have no name of their own.
  [[nodiscard]] std::string model_name() const;

  /// A text file as UTF-8.
  [[nodiscard]] std::string decode(std::string_view bytes);

  /// The bytes of the file that the model means by `reference`. If it is lost or out of bounds,
  /// nothing, and a warning that calls it `what`.
  [[nodiscard]] std::optional<std::string> read_linked(std::string_view reference,
                                                       std::string_view what);

  /// Says each thing once.
  template <typename... Values>
  void warn(fmt::format_string<Values...> format, Values&&... values) {
    report(fmt::format(format, std::forward<Values>(values)...));
  }

private:
  void report(const std::string& warning);

  std::filesystem::path path_;
  const ImportOptions& options_;
  std::set<std::string> reported_;
};

} // namespace gloam::importing
