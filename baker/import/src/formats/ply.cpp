// A PLY header lists elements, each with a count and properties, and the body holds their values.
// assimp allocates whatever the counts claim, and pads a short body with copies of its last line.
#include "formats/formats.hpp"

#include "assimp/scene.hpp"
#include "tokens.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>

namespace gloam::importing {
namespace {

struct PlyProperty {
  std::size_t length_size = 0; ///< In bytes; 0 unless it is a list.
  std::size_t value_size = 0;
};

struct PlyElement {
  std::string name{};
  std::int64_t count = 0;
  std::vector<PlyProperty> properties{};
  std::string declaration{}; ///< Its lines of the header.
};

struct PlyHeader {
  std::string format{};
  std::string texture_comment{};
  std::vector<PlyElement> elements{};
};

std::size_t ply_type_size(std::string_view type) {
  constexpr std::array<std::string_view, 4> by_size{
      "char uchar int8 uint8", "short ushort int16 uint16", "int uint int32 uint32 float float32",
      "double float64"};
  for (std::size_t power = 0; power < by_size.size(); ++power)
    if (std::ranges::count(split_tokens(by_size[power]), type) > 0)
      return std::size_t{1} << power;
  fail(ErrorKind::malformed, "the header has a property of the unknown type '{:.40}'", type);
}

void add_ply_declaration(const std::vector<std::string_view>& tokens, PlyHeader& header,
                         Context& context) {
  if (tokens[0] == "format" && tokens.size() == 3 && header.format.empty()) {
    header.format = tokens[1];
  } else if (tokens[0] == "element" && tokens.size() == 3 &&
             to_integer(tokens[2]).value_or(-1) >= 0) {
    header.elements.push_back({std::string(tokens[1]), *to_integer(tokens[2])});
  } else if (tokens[0] == "property" && tokens.size() == 3 && !header.elements.empty()) {
    header.elements.back().properties.push_back({0, ply_type_size(tokens[1])});
  } else if (tokens[0] == "property" && tokens.size() == 5 && tokens[1] == "list" &&
             !header.elements.empty()) {
    header.elements.back().properties.push_back(
        {ply_type_size(tokens[2]), ply_type_size(tokens[3])});
    if (tokens[4] == "texcoord")
      context.warn(
          "of a vertex's UVs in several faces only one is kept; use OBJ for a textured scan");
  } else {
    fail(ErrorKind::malformed, "the header has a damaged '{}' line", tokens[0]);
  }
  if (tokens[0] != "format")
    header.elements.back().declaration += fmt::format("{}\n", fmt::join(tokens, " "));
}

/// Removes the header from `file`.
PlyHeader take_ply_header(std::string_view& file, Context& context) {
  // Only the first line tells how lines end: a binary body may begin with any byte.
  const bool has_lone_returns = file.starts_with("ply\r") && !file.starts_with("ply\r\n");
  if (lower_case(next_line(file)) != "ply")
    fail(ErrorKind::malformed, "it does not begin with 'ply'; is it a PLY file?");
  PlyHeader header;
  while (!file.empty()) {
    const std::string_view line = file.substr(0, file.find(has_lone_returns ? '\r' : '\n'));
    file.remove_prefix(std::min(file.size(), line.size() + 1));
    const std::vector<std::string_view> tokens = split_tokens(line);
    const std::string_view keyword = tokens.empty() ? "" : tokens[0];
    if (keyword == "end_header")
      return header;
    if (keyword == "format" || keyword == "element" || keyword == "property")
      add_ply_declaration(tokens, header, context);
    else if (keyword == "comment" && tokens.size() >= 3 && tokens[1] == "TextureFile")
      header.texture_comment = fmt::format("{}\n", fmt::join(tokens, " "));
  }
  fail(ErrorKind::malformed, "the file is cut short in its header; export or copy it again");
}

/// Takes one value from a text body to `tidy`. Nothing, if it is missing or no number.
std::optional<double> take_text_value(std::string_view& body, std::string& tidy) {
  const std::string_view token = next_token(body);
  (tidy += token) += ' ';
  return to_number(token);
}

/// Likewise from a binary body. The result means something only for an unsigned integer.
std::optional<double> take_binary_value(std::string_view& body, std::size_t size,
                                        bool is_big_endian, std::string& tidy) {
  if (size > body.size())
    return std::nullopt;
  double value = 0.0;
  for (std::size_t i = 0; i < size; ++i)
    value = value * 256.0 + static_cast<unsigned char>(body[is_big_endian ? i : size - 1 - i]);
  tidy += body.substr(0, size);
  body.remove_prefix(size);
  return value;
}

void take_ply_element(const PlyElement& element, std::string_view format, std::string_view& body,
                      std::string& tidy) {
  const bool is_text = format == "ascii";
  const bool is_big_endian = format == "binary_big_endian";
  for (std::int64_t index = 0; index < element.count; ++index) {
    const auto take = [&](std::size_t size) {
      const auto value = is_text ? take_text_value(body, tidy)
                                 : take_binary_value(body, size, is_big_endian, tidy);
      if (!value)
        fail(ErrorKind::malformed,
             "the header claims {} of '{}', but the data is cut short or damaged after {}",
             element.count, element.name, index);
      return *value;
    };
    for (const auto& [length_size, value_size] : element.properties) {
      const double length = length_size > 0 ? take(length_size) : 1.0;
      if (!(length >= 0.0))
        fail(ErrorKind::malformed, "'{}' number {} has a list of length {}", element.name, index,
             length);
      for (std::uint64_t i = 0; static_cast<double>(i) < length; ++i)
        take(value_size);
    }
    if (is_text)
      tidy.back() = '\n';
  }
}

/// The file with its vertices and faces alone, a text element to a line.
std::string tidy_ply(std::string_view file, Context& context) {
  const auto [format, texture_comment, elements] = take_ply_header(file, context);
  if (format != "ascii" && format != "binary_little_endian" && format != "binary_big_endian")
    fail(ErrorKind::malformed, "its format '{:.40}' is none of PLY's", format);
  std::string header = fmt::format("ply\nformat {} 1.0\n{}", format, texture_comment);
  std::string body;
  if (format != "ascii") {
    // assimp would take a line feed at the start of the body for a part of the header.
    header += "element edge 1\nproperty uchar padding\n";
    body += '0';
  }
  std::string kept;
  for (const PlyElement& element : elements) {
    if (element.name == "tristrips")
      fail(ErrorKind::unsupported, "it holds triangle strips; save it with plain faces");
    if (element.properties.empty() || element.count == 0)
      continue;
    std::string values;
    take_ply_element(element, format, file, values);
    if (element.name == "vertex" || element.name == "face") {
      header += element.declaration;
      body += values;
      kept += element.name + ' ';
    }
  }
  if (kept != "vertex " && kept != "vertex face ")
    fail(ErrorKind::malformed, "it does not hold one list of vertices and then one of faces");
  return header + "end_header\n" + body;
}

} // namespace

Source read_ply(std::string file, Context& context) {
  if (!file.starts_with("ply"))
    file = context.decode(file);
  Source source = read_scene({{"model.ply", tidy_ply(file, context)}}, context);
  for (SourceMesh& mesh : source.meshes)
    mesh.name = context.model_name();
  return source;
}

} // namespace gloam::importing
