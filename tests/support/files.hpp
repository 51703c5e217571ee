#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <string>
#include <string_view>

namespace gloam::test {

/// The folder that GLOAM_TEST_ASSETS names; empty if it is not set.
[[nodiscard]] std::filesystem::path assets();

/// A new folder that is removed with all in it.
class ScratchFolder {
public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder(ScratchFolder&&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ScratchFolder& operator=(ScratchFolder&&) = delete;
  ~ScratchFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] std::filesystem::path operator/(const std::filesystem::path& name) const {
    return path_ / name;
  }

private:
  std::filesystem::path path_;
};

[[nodiscard]] std::string read_bytes(const std::filesystem::path& path);
void write_bytes(const std::filesystem::path& path, std::string_view bytes);

} // namespace gloam::test

#define GLOAM_REQUIRE_ASSETS()                                                                     \
  if (gloam::test::assets().empty())                                                               \
  GTEST_SKIP() << "skipped: GLOAM_TEST_ASSETS does not name the folder of public test assets"
