#pragma once

#include "support/files.hpp"

#include <gloam/character.hpp>

namespace gloam::test {

struct Outcome {
  int status = 0;
  std::string out{};
  std::string err{};
};

[[nodiscard]] testing::AssertionResult mentions(const std::string& text, const std::string& part);

/// A point that faces up at a square lid, 1 above it and 2 wide. Its three vertices come first.
/// The target "slide" moves the lid 4 along x, "return" moves it back, and "lift" raises it by 1.
/// The clip "pass" carries the lid's node from x = -3 to 3 in one second.
[[nodiscard]] Character probe_under_lid();

/// The probe's true occlusion with the lid centred at `x`, `height` above it.
[[nodiscard]] double open_under_lid(double x, double height);

/// Runs the gloam command in a folder of its own, which starts with probe_under_lid() as lid.glb.
class CommandTest : public testing::Test {
protected:
  CommandTest() { save(probe_under_lid(), "lid.glb"); }

  /// A line of shell, in which `gloam` is the command under test.
  [[nodiscard]] Outcome shell(const std::string& line) const;
  [[nodiscard]] Outcome gloam(const std::string& words) const { return shell("gloam " + words); }

  /// Expects exit status 0, and returns what was printed.
  std::string succeed(const std::string& words) const;

  /// Expects exit status 2, `cause` in the message, nothing on stdout and no new file.
  void expect_refusal(const std::string& words, const std::string& cause) const;

  /// The occlusion of the first vertex, by `gloam values`.
  [[nodiscard]] double probe_value(const std::string& words) const;

  void save(const Character& character, const std::string& name) const;
  [[nodiscard]] std::string bytes(const std::string& name) const {
    return read_bytes(folder / name);
  }

  ScratchFolder folder;
};

} // namespace gloam::test
