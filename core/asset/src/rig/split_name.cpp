#include <internal/split_name.hpp>

#include <internal/text.hpp>

namespace gloam {
namespace {

enum class CharacterClass { separator, lower, upper, digit };

CharacterClass class_of(char letter) {
  if (letter >= 'A' && letter <= 'Z')
    return CharacterClass::upper;
  if (letter >= '0' && letter <= '9')
    return CharacterClass::digit;
  const bool non_ascii = (static_cast<unsigned char>(letter) & 0x80U) != 0;
  return non_ascii || (letter >= 'a' && letter <= 'z') ? CharacterClass::lower
                                                       : CharacterClass::separator;
}

/// Whether a word ends before `position`: "eye|Blink", "L|Thigh", "spine|01".
bool is_word_boundary(std::string_view name, std::size_t position) {
  if (position == name.size())
    return true;
  const CharacterClass before = class_of(name[position - 1]);
  const CharacterClass here = class_of(name[position]);
  if (before == CharacterClass::upper && here == CharacterClass::upper)
    return position + 1 < name.size() && class_of(name[position + 1]) == CharacterClass::lower;
  return before != here && !(before == CharacterClass::upper && here == CharacterClass::lower);
}

} // namespace

SplitName split_name(std::string_view name) {
  SplitName split;
  for (std::size_t start = 0, end = 1; end <= name.size(); ++end) {
    if (!is_word_boundary(name, end))
      continue;
    std::string word = lower_case(name.substr(start, end - start));
    if (word == "l" || word == "left")
      split.side = Side::left;
    else if (word == "r" || word == "right")
      split.side = Side::right;
    else if (class_of(name[start]) != CharacterClass::separator)
      split.words.push_back(std::move(word));
    start = end;
  }
  return split;
}

} // namespace gloam
