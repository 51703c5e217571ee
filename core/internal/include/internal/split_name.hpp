#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gloam {

enum class Side { centre, left, right };

/// The name of a target or a joint, taken apart.
struct SplitName {
  std::vector<std::string> words{}; ///< In lower case, without the word for the side.
  Side side = Side::centre;
};

/// Splits at punctuation, at capitals and round numbers. "eyeBlink_L", "Eye Blink Left" and
/// "l_eye_blink" all give "eye", "blink" and the left side.
[[nodiscard]] SplitName split_name(std::string_view name);

} // namespace gloam
