#include "command.hpp"

#include <program/text.hpp>

#include <gloam/document.hpp>

#include <fmt/core.h>

#include <cmath>
#include <cstdlib>
#include <numbers>

namespace gloam::test {
namespace {

Morph shift_lid(const glm::vec3& offset) {
  return {{0, 1, 2, 3}, {offset, offset, offset, offset}};
}

/// The form factor of a parallel rectangle with one corner straight above the point.
double corner_form_factor(double a, double b, double height) {
  const double along_a = std::hypot(a, height);
  const double along_b = std::hypot(b, height);
  return (a / along_a * std::atan(b / along_a) + b / along_b * std::atan(a / along_b)) /
         (2.0 * std::numbers::pi);
}

/// GLOAM_TEST_COMMAND may name a script called gloam that runs a build for another system.
std::string command_folder() {
  const char* other = std::getenv("GLOAM_TEST_COMMAND");
  return std::filesystem::path(other != nullptr ? other : GLOAM_COMMAND).parent_path().string();
}

std::ptrdiff_t count_files(const std::filesystem::path& folder) {
  return std::distance(std::filesystem::recursive_directory_iterator(folder), {});
}

} // namespace

testing::AssertionResult mentions(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos)
    return testing::AssertionSuccess();
  return testing::AssertionFailure() << "'" << part << "' is not in:\n" << text;
}

Character probe_under_lid() {
  const glm::vec3 up{0, 1, 0};
  const Primitive probe{.positions = {{0, 0, 0}, {0, 0, 0.1F}, {0.1F, 0, 0}},
                        .normals = {up, up, up},
                        .triangles = {{0, 1, 2}}};
  const Primitive lid{.positions = {{-1, 1, -1}, {-1, 1, 1}, {1, 1, 1}, {1, 1, -1}},
                      .normals = {up, up, up, up},
                      .triangles = {{0, 1, 2}, {0, 2, 3}},
                      .morphs = {shift_lid({4, 0, 0}), shift_lid({-4, 0, 0}), shift_lid(up)}};
  const Channel pass{.node = 1, .times = {0, 1}, .values = {-3, 0, 0, 3, 0, 0}};
  return {.meshes = {{"probe", {probe}}, {"lid", {lid}, {0, 1, 2}}},
          .nodes = {{.name = "probe", .mesh = 0}, {.name = "lid", .mesh = 1}},
          .roots = {0, 1},
          .targets = {"slide", "return", "lift"},
          .clips = {{"pass", {pass}}}};
}

double open_under_lid(double x, double height) {
  return 1.0 - 2.0 * (corner_form_factor(x + 1, 1, height) - corner_form_factor(x - 1, 1, height));
}

Outcome CommandTest::shell(const std::string& line) const {
  const ScratchFolder streams;
  const std::string script = fmt::format("PATH='{}':$PATH; cd '{}' && ({}) >'{}' 2>'{}'",
                                         command_folder(), folder.path().string(), line,
                                         (streams / "out").string(), (streams / "err").string());
  const int status = std::system(script.c_str());
  return {WEXITSTATUS(status), read_bytes(streams / "out"), read_bytes(streams / "err")};
}

std::string CommandTest::succeed(const std::string& words) const {
  const Outcome outcome = gloam(words);
  EXPECT_EQ(outcome.status, 0) << words << "\n" << outcome.out << outcome.err;
  return outcome.out;
}

void CommandTest::expect_refusal(const std::string& words, const std::string& cause) const {
  const std::ptrdiff_t files = count_files(folder.path());
  const Outcome outcome = gloam(words);
  EXPECT_EQ(outcome.status, 2) << words;
  EXPECT_TRUE(mentions(outcome.err, cause)) << words;
  EXPECT_EQ(outcome.out, "") << words;
  EXPECT_EQ(count_files(folder.path()), files) << words;
}

double CommandTest::probe_value(const std::string& words) const {
  const std::string csv = succeed("values " + words);
  return program::parse_number(program::split(program::split(csv, '\n').at(1), ',').back(), words);
}

void CommandTest::save(const Character& character, const std::string& name) const {
  std::filesystem::create_directories((folder / name).parent_path());
  make_document(character).save(folder / name);
}

} // namespace gloam::test
