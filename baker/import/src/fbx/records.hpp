#pragma once

#include "context.hpp"

#include <cstdint>
#include <string_view>
#include <variant>
#include <vector>

namespace gloam::importing::fbx {

/// One entry in the tree of a binary or text FBX file. Its text is a view of the file.
struct Record {
  std::string_view name{};
  std::vector<std::variant<std::int64_t, double, std::string_view>> values{};
  std::vector<double> array{};
  std::vector<Record> children{};
  const Record* defaults = nullptr; ///< For an object, the template of its properties.

  /// The first child of that name, or an empty record.
  [[nodiscard]] const Record& operator[](std::string_view child) const;

  /// A value, or 0 or "" if it is missing or of another kind.
  [[nodiscard]] std::int64_t integer(std::size_t index = 0) const;
  [[nodiscard]] double number(std::size_t index = 0) const;
  [[nodiscard]] std::string_view text(std::size_t index = 0) const;
};

[[nodiscard]] bool is_binary(std::string_view file);

/// Each returns a nameless record that holds the file's, having checked every length in them.
[[nodiscard]] Record read_binary_records(std::string_view file, Context& context);
[[nodiscard]] Record read_text_records(std::string_view file);

/// Real files nest five deep.
inline constexpr int max_record_depth = 32;

} // namespace gloam::importing::fbx
