// A PLY header lists elements, each with a count and properties, and the body holds their values.
#include "formats/ply_elements.hpp"

#include "tokens.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace gloam::importing {
namespace {

enum class PlyFormat { text, little_endian, big_endian };

PlyType ply_type(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, PlyType>, 8> types{
      {{"char int8", {1, true}},
       {"uchar uint8", {1}},
       {"short int16", {2, true}},
       {"ushort uint16", {2}},
       {"int int32", {4, true}},
       {"uint uint32", {4}},
       {"float float32", {4, true, true}},
       {"double float64", {8, true, true}}}};
  for (const auto& [names, type] : types)
    if (std::ranges::count(split_tokens(names), name) > 0)
      return type;
  fail(ErrorKind::malformed, "the header has a property of the unknown type '{:.40}'", name);
}

void add_ply_declaration(const std::vector<std::string_view>& tokens,
                         std::vector<PlyElement>& elements) {
  const bool is_property = tokens[0] == "property" && !elements.empty();
  if (tokens[0] == "element" && tokens.size() == 3 && to_integer(tokens[2]).value_or(-1) >= 0)
    elements.push_back({std::string(tokens[1]), static_cast<std::size_t>(*to_integer(tokens[2]))});
  else if (is_property && tokens.size() == 3)
    elements.back().properties.push_back({lower_case(tokens[2]), ply_type(tokens[1])});
  else if (is_property && tokens.size() == 5 && tokens[1] == "list")
    elements.back().properties.push_back(
        {lower_case(tokens[4]), ply_type(tokens[3]), ply_type(tokens[2])});
  else
    fail(ErrorKind::malformed, "the header has a damaged '{}' line", tokens[0]);
}

PlyFormat ply_format(std::string_view name) {
  if (name == "ascii")
    return PlyFormat::text;
  if (name != "binary_little_endian" && name != "binary_big_endian")
    fail(ErrorKind::malformed, "its format '{:.40}' is none of PLY's", name);
  return name == "binary_big_endian" ? PlyFormat::big_endian : PlyFormat::little_endian;
}

/// Removes the header from `file`.
PlyFormat parse_ply_header(std::string_view& file, PlyFile& ply) {
  // Only the first line tells how lines end: a binary body may begin with any byte.
  const bool has_lone_returns = file.starts_with("ply\r") && !file.starts_with("ply\r\n");
  if (lower_case(next_line(file)) != "ply")
    fail(ErrorKind::malformed, "it does not begin with 'ply'; is it a PLY file?");
  std::string_view format;
  while (!file.empty()) {
    const std::string_view line = file.substr(0, file.find(has_lone_returns ? '\r' : '\n'));
    file.remove_prefix(std::min(file.size(), line.size() + 1));
    const std::vector<std::string_view> tokens = split_tokens(line);
    const std::string_view keyword = tokens.empty() ? "" : tokens[0];
    if (keyword == "end_header")
      return ply_format(format);
    if (keyword == "format" && tokens.size() > 1)
      format = tokens[1];
    else if (keyword == "element" || keyword == "property")
      add_ply_declaration(tokens, ply.elements);
    else if (keyword == "comment" && tokens.size() >= 3 && tokens[1] == "TextureFile")
      ply.textures.emplace_back(tokens[2].data(), tokens.back().data() + tokens.back().size());
  }
  fail(ErrorKind::malformed, "the file is cut short in its header; export or copy it again");
}

/// Removes one value from `body`. Nothing, if it is missing or no number.
std::optional<double> next_ply_value(std::string_view& body, PlyType type, PlyFormat format) {
  if (format == PlyFormat::text)
    return to_number(next_token(body));
  if (type.size > body.size())
    return std::nullopt;
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < type.size; ++i)
    bits = bits << 8U | static_cast<unsigned char>(
                            body[format == PlyFormat::big_endian ? i : type.size - 1 - i]);
  body.remove_prefix(type.size);
  if (type.is_float)
    return type.size == 8 ? std::bit_cast<double>(bits)
                          : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  const double range = std::ldexp(1.0, 8 * static_cast<int>(type.size));
  const auto value = static_cast<double>(bits);
  return type.is_signed && value >= range / 2.0 ? value - range : value;
}

void parse_ply_values(std::string_view& body, PlyFormat format, PlyElement& element) {
  for (std::size_t index = 0; index < element.count && !element.properties.empty(); ++index) {
    const auto next = [&](PlyType type) {
      const auto value = next_ply_value(body, type, format);
      if (!value)
        fail(ErrorKind::malformed,
             "the header claims {} of '{}', but the data is cut short or damaged after {}",
             element.count, element.name, index);
      return *value;
    };
    for (PlyProperty& property : element.properties) {
      const double length = property.length_type ? next(*property.length_type) : 1.0;
      if (!(length >= 0.0 && length <= UINT32_MAX))
        fail(ErrorKind::malformed, "'{}' number {} has a list of length {}", element.name, index,
             length);
      if (property.length_type)
        property.lengths.push_back(static_cast<std::uint32_t>(length));
      for (auto i = static_cast<std::uint32_t>(length); i > 0; --i)
        property.values.push_back(next(property.type));
    }
  }
}

} // namespace

PlyFile parse_ply(std::string_view file) {
  PlyFile ply;
  const PlyFormat format = parse_ply_header(file, ply);
  for (PlyElement& element : ply.elements)
    parse_ply_values(file, format, element);
  return ply;
}

} // namespace gloam::importing
