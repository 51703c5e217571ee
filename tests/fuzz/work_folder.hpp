#pragma once

#include <filesystem>
#include <random>
#include <string>

namespace gloam::test {

/// Removed at exit.
struct WorkFolder {
  std::filesystem::path path = std::filesystem::temp_directory_path() /
                               ("gloam-fuzz-" + std::to_string(std::random_device()()));

  WorkFolder() { std::filesystem::create_directory(path); }
  ~WorkFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
  }
};

} // namespace gloam::test
