#pragma once

#include <program/arguments.hpp>

#include <gloam/document.hpp>

#include <filesystem>
#include <string>
#include <vector>

namespace gloam::cli {

/// A hidden file beside a bake that records its inputs, so that an up-to-date bake is skipped.
class Stamp {
public:
  /// `input` is the model as it was read, with its side files and target files in it. The baked
  /// model is the first of `outputs`.
  Stamp(std::vector<std::filesystem::path> outputs, const Document& input,
        const BakeSettings& settings, const program::Arguments& arguments);

  /// Whether the outputs are there, untouched, and from the same content, flags and version.
  [[nodiscard]] bool is_current() const;

  /// Call once the outputs are written.
  void write() const;

private:
  [[nodiscard]] std::string text() const;

  std::vector<std::filesystem::path> outputs_;
  std::filesystem::path path_;
  std::string sources_;
};

} // namespace gloam::cli
