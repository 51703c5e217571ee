// Data URIs (RFC 2397), base64 (RFC 4648) and percent-encoding (RFC 3986).
#include "gltf/uri.hpp"

#include <internal/text.hpp>

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cstdint>

namespace gloam::gltf {
namespace {

constexpr std::string_view base64_digits =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/// For each byte its value as a digit, or -1.
constexpr std::array<int, 256> base64_values = [] {
  std::array<int, 256> values{};
  values.fill(-1);
  for (int value = 0; value < 64; ++value)
    values[static_cast<unsigned char>(base64_digits[value])] = value;
  values['-'] = values['+']; // The URL-safe alphabet.
  values['_'] = values['/'];
  return values;
}();

std::optional<std::string> decode_base64(std::string_view text) {
  std::string bytes;
  bytes.reserve(text.size() / 4 * 3 + 2);
  std::uint32_t bits = 0;
  int pending = 0;
  for (const char digit : text) {
    const int value = base64_values[static_cast<unsigned char>(digit)];
    if (value < 0) {
      if (std::string_view("= \t\r\n").find(digit) == std::string_view::npos)
        return std::nullopt;
      continue;
    }
    bits = bits << 6 | static_cast<std::uint32_t>(value);
    pending += 6;
    if (pending >= 8) {
      pending -= 8;
      bytes += static_cast<char>(bits >> pending);
    }
  }
  return bytes;
}

} // namespace

bool is_data_uri(std::string_view uri) {
  return lower_case(uri.substr(0, 5)) == "data:";
}

std::optional<std::string> decode_data_uri(std::string_view uri) {
  const std::size_t comma = uri.find(',');
  if (comma == std::string_view::npos)
    return std::nullopt;
  std::string payload = percent_decode(uri.substr(comma + 1));
  if (lower_case(uri.substr(0, comma)).ends_with(";base64"))
    return decode_base64(payload);
  return payload;
}

std::string encode_data_uri(std::span<const std::string_view> pieces) {
  std::string uri = "data:application/octet-stream;base64,";
  std::uint32_t bits = 0;
  int pending = 0;
  for (const std::string_view piece : pieces)
    for (const char byte : piece) {
      bits = bits << 8 | static_cast<unsigned char>(byte);
      for (pending += 8; pending >= 6; pending -= 6)
        uri += base64_digits[bits >> (pending - 6) & 63];
    }
  if (pending > 0) {
    uri += base64_digits[bits << (6 - pending) & 63];
    uri += pending == 2 ? "==" : "=";
  }
  return uri;
}

std::string percent_decode(std::string_view uri) {
  std::string text;
  text.reserve(uri.size());
  for (std::size_t index = 0; index < uri.size(); ++index) {
    const char* digits = uri.data() + index + 1;
    unsigned char byte = 0;
    if (uri[index] == '%' && index + 2 < uri.size() &&
        std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2) {
      text += static_cast<char>(byte);
      index += 2;
    } else {
      text += uri[index];
    }
  }
  return text;
}

std::string percent_encode(std::string_view path) {
  std::string uri;
  for (const char letter : path) {
    const auto byte = static_cast<unsigned char>(letter);
    if ((base64_values[byte] >= 0 && letter != '+') || letter == '.' || letter == '~')
      uri += letter;
    else
      uri += fmt::format("%{:02X}", byte);
  }
  return uri;
}

} // namespace gloam::gltf
