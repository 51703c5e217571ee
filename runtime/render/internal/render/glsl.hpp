#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace gloam::render {

/// GLSL source with its includes expanded, and the file and line that each line came from.
class Glsl {
public:
  /// A global `in` or `uniform`.
  struct Declaration {
    std::string qualifiers{}; ///< Such as "flat ", with its space.
    std::string type{};
    std::string name{};
    std::string location{}; ///< FILE:LINE.
  };

  /// `name` is "gloam/FILE" for a file of shaders/.
  [[nodiscard]] static Glsl embedded(std::string_view name);
  [[nodiscard]] static Glsl read(const std::filesystem::path& path);

  /// Appends `text`. Includes are searched for in shaders/, then beside `file`, and included once.
  void append(std::string_view text, const std::filesystem::path& file);
  void define(const std::string& name);

  /// The file that was read first.
  [[nodiscard]] std::string name() const { return included_.front().string(); }
  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::vector<Declaration> declarations(std::string_view storage) const;
  [[nodiscard]] bool has_pragma(std::string_view words) const;

  /// A compiler's log about text(), with each line number turned into FILE:LINE.
  [[nodiscard]] std::string locate(const std::string& log) const;

private:
  struct Line {
    std::string text{};
    std::string location{};
  };

  void include(const std::string& name, const std::filesystem::path& from,
               const std::string& location);

  std::vector<Line> lines_{{"#version 330 core", "gloam"}};
  std::vector<std::filesystem::path> included_{};
};

} // namespace gloam::render
