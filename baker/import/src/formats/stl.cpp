#include "formats/formats.hpp"

#include "assimp/scene.hpp"
#include "tokens.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cstring>

namespace gloam::importing {
namespace {

constexpr std::size_t stl_header_size = 84; ///< The last four bytes count the triangles.
constexpr std::size_t stl_triangle_size = 50;

std::uint64_t claimed_triangles(std::string_view file) {
  std::uint32_t count = 0;
  if (file.size() >= stl_header_size)
    std::memcpy(&count, &file[stl_header_size - sizeof count], sizeof count);
  return count;
}

/// In lower case, without names, and with the facets' normals zeroed: only their vertices count.
std::string tidy_text_stl(std::string_view text) {
  std::string tidy;
  std::string keyword;
  for (std::size_t line = 1; !trimmed(text).empty(); ++line) {
    std::string_view rest = next_line(text);
    if (rest.empty())
      continue;
    keyword = lower_case(next_token(rest));
    const std::vector<std::string_view> tokens = split_tokens(keyword == "vertex" ? rest : "");
    if (keyword == "vertex" && (tokens.size() != 3 || !std::ranges::all_of(tokens, [](auto token) {
                                  return to_number(token).has_value();
                                })))
      fail(ErrorKind::malformed, "line {}: a vertex needs 3 numbers", line);
    if (keyword == "facet")
      tidy += "facet normal 0 0 0\n";
    else if (keyword == "vertex")
      tidy += fmt::format("vertex {}\n", fmt::join(tokens, " "));
  }
  if (!keyword.starts_with("end") || keyword == "endloop" || keyword == "endfacet")
    fail(ErrorKind::malformed, "the file is cut short before 'endsolid'; export or copy it again");
  return "solid model\n" + tidy + "endsolid\n";
}

} // namespace

Source read_stl(std::string file, Context& context) {
  // A binary file may begin with "solid" too, but no text spells a count that fits the file.
  const std::uint64_t triangles = claimed_triangles(file);
  const std::uint64_t binary_size = stl_header_size + triangles * stl_triangle_size;
  const bool is_utf16 = file.starts_with("\xFF\xFE") || file.starts_with("\xFE\xFF");
  if (binary_size == file.size() || (triangles > 0 && binary_size < file.size() && !is_utf16)) {
    file.resize(binary_size);
  } else {
    const std::string text = context.decode(file);
    if (lower_case(trimmed(text).substr(0, 5)) != "solid" ||
        trimmed(text).find('\0') != std::string_view::npos)
      fail(ErrorKind::malformed,
           "it is not text STL, and as binary STL it claims {} triangles in {} bytes", triangles,
           file.size());
    file = tidy_text_stl(text);
  }
  Source source = read_scene({{"model.stl", std::move(file)}}, context);
  for (SourceMesh& mesh : source.meshes) {
    mesh.name = context.model_name();
    for (Submesh& submesh : mesh.submeshes)
      submesh.normals.clear();
  }
  for (Node& node : source.scene.nodes)
    node.name = context.model_name();
  source.is_unindexed = true;
  return source;
}

} // namespace gloam::importing
