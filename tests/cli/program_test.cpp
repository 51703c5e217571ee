#include <program/pose_flags.hpp>
#include <program/text.hpp>

#include <gloam/error.hpp>

#include <gtest/gtest.h>

namespace gloam::program {
namespace {

Arguments posing(const std::vector<std::string>& words) {
  return {{.command = "test", .operands = {"FILE"}, .flags = with_pose_flags({})}, words};
}

TEST(Numbers, AreReadWholeOrNotAtAll) {
  EXPECT_EQ(parse_number("-2.5e-1", "x"), -0.25);
  for (const char* text : {"", "1x", " 1", "0,5", "nan", "inf", "1e999", "0x10"})
    EXPECT_THROW((void)parse_number(text, "x"), Error) << text;
  EXPECT_EQ(parse_integer("9", "x", 1, 9), 9);
  for (const char* text : {"0", "10", "-1", "1.5", "18446744073709551617"})
    EXPECT_THROW((void)parse_integer(text, "x", 1, 9), Error) << text;
}

TEST(Printable, KeepsTextAndEscapesAllElse) {
  EXPECT_EQ(printable("Kiefer öffnen 顎 🙂"), "Kiefer öffnen 顎 🙂");
  EXPECT_EQ(printable("a\x1b[2J\n"), "a\\x1b[2J\\x0a");
  EXPECT_EQ(printable("\xc2\x9b"), "\\xc2\\x9b"); // A C1 control
  EXPECT_EQ(printable("\xc0\xaf"), "\\xc0\\xaf"); // Overlong
  EXPECT_EQ(printable("caf\xe9"), "caf\\xe9");    // Latin-1
}

TEST(PoseFlags, TakeNamesWithCommasAndNegativeNumbers) {
  const PoseRequest expected{{{"a", 0.5F}, {"smile, left", -1.0F}, {"c", 2.0F}}, "walk", -1.0};
  EXPECT_EQ(pose_request(posing({"f", "--weights", "a=0.5,smile, left=-1", "--weights=c=2",
                                 "--clip", "walk", "--time", "-1"})),
            expected);
}

TEST(PoseFlags, RefuseWhatTheyWouldMisread) {
  for (const char* list : {"a", "a=", "a=0,5", "a=1,a=0", "a=1e30"})
    EXPECT_THROW((void)pose_request(posing({"f", "--weights", list})), Error) << list;
  EXPECT_THROW((void)pose_request(posing({"f", "--time", "1"})), Error);
}

TEST(Operands, MayStartWithADashAfterTwoDashes) {
  EXPECT_EQ(posing({"--", "-odd,name.glb"}).operands(), std::vector<std::string>{"-odd,name.glb"});
  EXPECT_THROW(posing({"-odd.glb"}), Error);
}

} // namespace
} // namespace gloam::program
