#include <internal/text.hpp>

#include <algorithm>
#include <array>
#include <optional>

namespace gloam {
namespace {

using namespace std::string_view_literals;

constexpr char32_t replacement_character = 0xFFFD;

bool is_scalar_value(char32_t code) {
  return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF);
}

void append_utf8(char32_t code, std::string& text) {
  constexpr std::array<char32_t, 4> lead_bits{0x00, 0xC0, 0xE0, 0xF0};
  const int trailing = int{code >= 0x80} + int{code >= 0x800} + int{code >= 0x10000};
  text += static_cast<char>(lead_bits[trailing] | code >> (6 * trailing));
  for (int shift = 6 * (trailing - 1); shift >= 0; shift -= 6)
    text += static_cast<char>(0x80 | (code >> shift & 0x3F));
}

/// The length of the UTF-8 sequence that `bytes` starts with; 0 if it is not one.
std::size_t sequence_length(std::string_view bytes) {
  constexpr std::array<char32_t, 5> least_code{0, 0, 0x80, 0x800, 0x10000};
  const auto lead = static_cast<unsigned char>(bytes.front());
  if (lead < 0x80)
    return 1;
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC0 || lead >= 0xF8 || bytes.size() < length)
    return 0;
  char32_t code = lead & (0x7F >> length);
  for (const char byte : bytes.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80)
      return 0;
    code = code << 6 | (byte & 0x3F);
  }
  return code >= least_code[length] && is_scalar_value(code) ? length : 0;
}

struct WideEncoding {
  std::string_view mark; ///< As long as one code unit.
  bool big_endian = false;

  [[nodiscard]] char32_t unit(std::string_view bytes, std::size_t index) const {
    char32_t value = 0;
    for (std::size_t byte = 0; byte < mark.size(); ++byte) {
      const std::size_t place = big_endian ? byte : mark.size() - 1 - byte;
      value = value << 8 | static_cast<unsigned char>(bytes[index * mark.size() + place]);
    }
    return value;
  }
};

/// Without a byte-order mark, the encoding is detected from two leading ASCII characters.
std::optional<WideEncoding> find_wide_encoding(std::string_view bytes) {
  constexpr std::array<WideEncoding, 4> encodings{{{"\xFF\xFE\0\0"sv, false},
                                                   {"\0\0\xFE\xFF"sv, true},
                                                   {"\xFF\xFE"sv, false},
                                                   {"\xFE\xFF"sv, true}}};
  for (const WideEncoding& encoding : encodings) {
    const auto is_ascii = [&](std::size_t index) {
      return encoding.unit(bytes, index) > 0 && encoding.unit(bytes, index) < 0x80;
    };
    if (bytes.starts_with(encoding.mark) ||
        (bytes.size() >= 2 * encoding.mark.size() && is_ascii(0) && is_ascii(1)))
      return encoding;
  }
  return std::nullopt;
}

std::string decode_wide(std::string_view bytes, const WideEncoding& encoding) {
  const std::size_t units = bytes.size() / encoding.mark.size();
  std::string text;
  text.reserve(units);
  for (std::size_t index = bytes.starts_with(encoding.mark) ? 1 : 0; index < units; ++index) {
    char32_t code = encoding.unit(bytes, index);
    if (code >> 10 == 0xD800 >> 10 && index + 1 < units &&
        encoding.unit(bytes, index + 1) >> 10 == 0xDC00 >> 10)
      code = 0x10000 + ((code & 0x3FF) << 10 | (encoding.unit(bytes, ++index) & 0x3FF));
    append_utf8(is_scalar_value(code) ? code : replacement_character, text);
  }
  return text;
}

/// Keeps what is valid UTF-8: files that several programs have edited mix the two.
std::string decode_windows_1252(std::string_view bytes) {
  // Outside 0x80 to 0x9F, a byte is its own code point.
  constexpr std::u16string_view from_0x80 = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  std::string text;
  while (!bytes.empty()) {
    const std::size_t length = sequence_length(bytes);
    const auto byte = static_cast<unsigned char>(bytes.front());
    if (length > 0)
      text += bytes.substr(0, length);
    else
      append_utf8(byte < 0xA0 ? from_0x80[byte - 0x80] : byte, text);
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return text;
}

} // namespace

bool is_utf8(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::size_t length = sequence_length(bytes);
    if (length == 0)
      return false;
    bytes.remove_prefix(length);
  }
  return true;
}

std::string decode_text(std::string_view bytes, const WarningCallback& on_warning) {
  if (const auto encoding = find_wide_encoding(bytes))
    return decode_wide(bytes, *encoding);
  constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";
  while (bytes.starts_with(utf8_mark))
    bytes.remove_prefix(utf8_mark.size());
  if (is_utf8(bytes))
    return std::string(bytes);
  if (on_warning)
    on_warning("the text is not Unicode and was read as Windows-1252; if names look wrong, save "
               "it as UTF-8");
  return decode_windows_1252(bytes);
}

std::string lower_case(std::string_view text) {
  std::string lowered(text);
  for (char& letter : lowered)
    if (letter >= 'A' && letter <= 'Z')
      letter += 'a' - 'A';
  return lowered;
}

} // namespace gloam
