#include "formats/formats.hpp"

#include "byte_reader.hpp"
#include "materials/materials.hpp"
#include "tokens.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace gloam::importing {
namespace {

constexpr std::size_t stl_header_size = 84; ///< The last four bytes count the triangles.
constexpr std::size_t stl_triangle_size = 50;

/// A triangle is a normal, three corners and 16 bits, which are a colour if the top one is set.
/// Materialise's files have a default colour in the header, a colour where the top bit is clear,
/// and red in the low bits.
void parse_binary_stl(std::string_view file, std::size_t count, std::vector<glm::dvec3>& points,
                      Submesh& submesh) {
  ByteReader bytes(file);
  const std::size_t mark = bytes.consume(stl_header_size).rfind("COLOR=", stl_header_size - 14);
  const bool is_materialise = mark != std::string_view::npos;
  const glm::vec4 default_color =
      is_materialise ? glm::vec4(ByteReader(file.substr(mark + 6)).next<glm::u8vec4>()) / 255.0F
                     : glm::vec4(0.6F, 0.6F, 0.6F, 1.0F);
  submesh.polygon_sizes.assign(count, 3);
  std::vector<unsigned> attributes;
  for (std::size_t i = 0; i < count; ++i) {
    const auto vectors = bytes.next<std::array<glm::vec3, 4>>();
    points.insert(points.end(), vectors.begin() + 1, vectors.end());
    attributes.push_back(bytes.next<std::uint16_t>());
  }
  // Programs that write no colours leave all the bits 0, whatever their header says.
  const unsigned highest = count > 0 ? std::ranges::max(attributes) : 0;
  if (!is_materialise && highest < 0x8000U)
    return;
  for (const unsigned bits : attributes) {
    const glm::vec4 own = glm::vec4(bits & 31U, bits >> 5U & 31U, bits >> 10U & 31U, 31U) / 31.0F;
    const bool has_own = highest > 0 && (bits < 0x8000U) == is_materialise;
    submesh.colors.insert(submesh.colors.end(), 3,
                          !has_own         ? default_color
                          : is_materialise ? own
                                           : glm::vec4(own.b, own.g, own.r, own.a));
  }
}

void parse_text_stl(std::string_view text, std::vector<glm::dvec3>& points, Submesh& submesh) {
  std::string keyword;
  std::size_t first = 0;
  for (std::size_t line = 1; !trimmed(text).empty(); ++line) {
    std::string_view rest = next_line(text);
    if (rest.empty())
      continue;
    keyword = lower_case(next_token(rest));
    if (keyword == "vertex") {
      const auto x = to_number(next_token(rest));
      const auto y = to_number(next_token(rest));
      const auto z = to_number(next_token(rest));
      if (!x || !y || !z || !rest.empty())
        fail(ErrorKind::malformed, "line {}: a vertex needs 3 numbers", line);
      points.emplace_back(*x, *y, *z);
    } else if (const std::size_t size = points.size() - first; size > 0) {
      if (size < 3)
        fail(ErrorKind::malformed, "line {}: a facet has only {} vertices", line, size);
      submesh.polygon_sizes.push_back(static_cast<std::uint32_t>(size));
      first = points.size();
    }
  }
  if (!keyword.starts_with("end") || keyword == "endloop" || keyword == "endfacet")
    fail(ErrorKind::malformed, "the file is cut short before 'endsolid'; export or copy it again");
}

} // namespace

Source read_stl(std::string file, Context& context) {
  Source source = make_source(context.model_name());
  source.is_unindexed = true;
  Submesh submesh;
  // A binary file may begin with "solid" too, but no text spells a count that fits the file.
  const std::uint64_t triangles =
      file.size() >= stl_header_size
          ? ByteReader(std::string_view(file).substr(stl_header_size - 4)).next<std::uint32_t>()
          : 0;
  const std::uint64_t binary_size = stl_header_size + triangles * stl_triangle_size;
  const bool is_utf16 = file.starts_with("\xFF\xFE") || file.starts_with("\xFE\xFF");
  if (binary_size == file.size() || (triangles > 0 && binary_size < file.size() && !is_utf16)) {
    parse_binary_stl(file, triangles, source.points, submesh);
  } else {
    file = context.decode(file);
    if (lower_case(trimmed(file).substr(0, 5)) != "solid" ||
        trimmed(file).find('\0') != std::string_view::npos)
      fail(ErrorKind::malformed,
           "it is not text STL, and as binary STL it claims {} triangles, which need {} bytes",
           triangles, binary_size);
    parse_text_stl(file, source.points, submesh);
  }
  if (source.points.empty())
    return source;
  submesh.corners.resize(source.points.size());
  std::iota(submesh.corners.begin(), submesh.corners.end(), 0U);
  submesh.material = MaterialTable(source.scene, context).default_material();
  source.meshes.push_back({.name = context.model_name()});
  source.meshes[0].submeshes.push_back(std::move(submesh));
  add_child(source.scene, 0, {.name = context.model_name(), .mesh = 0});
  return source;
}

} // namespace gloam::importing
