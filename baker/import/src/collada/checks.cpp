#include "collada/checks.hpp"

#include "tokens.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace gloam::importing {
namespace {

std::uint64_t item_count(pugi::xml_node source) {
  return count_of(source.child("technique_common").child("accessor"));
}

std::uint64_t child_count(pugi::xml_node element, const char* name) {
  const auto children = element.children(name);
  return static_cast<std::uint64_t>(std::distance(children.begin(), children.end()));
}

template <typename Predicate>
bool are_all(pugi::xml_node parent, const char* name, const Predicate& holds) {
  const auto children = parent.children(name);
  return std::all_of(children.begin(), children.end(), holds);
}

/// The indices or counts in an element such as <p>.
std::vector<std::uint64_t> whole_numbers_in(pugi::xml_node element) {
  std::vector<std::uint64_t> numbers;
  for (const std::string_view token : split_tokens(element.child_value())) {
    const auto number = to_integer(token);
    if (!number || *number < -1 || *number > INT32_MAX)
      fail(ErrorKind::malformed, "<{}> holds '{:.40}', which is no index", element.name(), token);
    numbers.push_back(static_cast<std::uint32_t>(*number));
  }
  if (const std::string_view text = element.child_value();
      text.find_first_not_of("-0123456789 \t\r\n") != std::string_view::npos)
    fail(ErrorKind::malformed, "<{}> holds more than numbers", element.name());
  return numbers;
}

std::uint64_t sum_of(const std::vector<std::uint64_t>& numbers) {
  return std::accumulate(numbers.begin(), numbers.end(), std::uint64_t{0});
}

void check_accessor(const ColladaFile& file, pugi::xml_node accessor) {
  const pugi::xml_node array = file.find(accessor.attribute("source").value());
  const std::uint64_t stride = std::max<std::uint64_t>(accessor.attribute("stride").as_uint(1),
                                                       child_count(accessor, "param"));
  const std::uint64_t needed = accessor.attribute("offset").as_uint() +
                               count_of(accessor) * std::max<std::uint64_t>(stride, 1);
  if (!array.empty() && needed > count_of(array))
    fail(ErrorKind::malformed, "array '{}' has {} values, and {} are read from it",
         array.attribute("id").value(), count_of(array), needed);
}

/// `list` is <triangles>, <polylist>, or one of the kinds that have a <p> for each item.
bool is_sound_polygon_list(pugi::xml_node list) {
  if (count_of(list) == 0)
    return list.child("p").text().empty();
  std::uint64_t width = 1;
  for (const pugi::xml_node input : list.children("input"))
    width = std::max<std::uint64_t>(width, input.attribute("offset").as_uint() + std::uint64_t{1});
  if (list.find_child_by_attribute("input", "semantic", "VERTEX").empty() ||
      !list.child("p").next_sibling("input").empty())
    return false;

  const std::string_view kind = list.name();
  if (kind != "triangles" && kind != "polylist")
    return are_all(list, "p",
                   [&](pugi::xml_node item) { return whole_numbers_in(item).size() >= 3 * width; });
  const auto sizes = kind == "triangles"
                         ? std::vector<std::uint64_t>(count_of(list), 3)
                         : whole_numbers_in(list.child("p").previous_sibling("vcount"));
  return child_count(list, "p") == 1 && child_count(list, "vcount") <= 1 &&
         sizes.size() == count_of(list) &&
         whole_numbers_in(list.child("p")).size() == sum_of(sizes) * width;
}

void check_mesh(const ColladaFile& file, pugi::xml_node mesh) {
  bool is_sound = child_count(mesh, "vertices") == 1 &&
                  !file.input_of(mesh.child("vertices"), "POSITION").empty();
  for (const char* kind : {"triangles", "polylist", "polygons", "trifans", "tristrips"})
    is_sound = is_sound && are_all(mesh, kind, is_sound_polygon_list);
  if (!is_sound)
    fail(ErrorKind::malformed, "the polygons of geometry '{}' do not fit their counts and inputs",
         mesh.parent().attribute("id").value());
}

pugi::xml_node geometry_under(const ColladaFile& file, pugi::xml_node deformer) {
  constexpr int longest_chain = 16;
  for (int link = 0; link < longest_chain; ++link) {
    const pugi::xml_node source = file.find(deformer.attribute("source").value());
    if (std::string_view(source.name()) != "controller")
      return source;
    deformer = source.child("skin").empty() ? source.child("morph") : source.child("skin");
  }
  fail(ErrorKind::malformed, "controller '{}' deforms itself",
       deformer.parent().attribute("id").value());
}

void check_skin(const ColladaFile& file, pugi::xml_node skin) {
  const pugi::xml_node weights = skin.child("vertex_weights");
  const pugi::xml_node vertices = geometry_under(file, skin).child("mesh").child("vertices");
  const std::uint64_t joint_count = item_count(file.input_of(weights, "JOINT"));
  const std::array limits{joint_count, item_count(file.input_of(weights, "WEIGHT"))};
  const std::vector<std::uint64_t> pairs = whole_numbers_in(weights.child("v"));
  bool is_sound =
      !vertices.empty() && count_of(weights) >= item_count(file.input_of(vertices, "POSITION")) &&
      item_count(file.input_of(skin.child("joints"), "INV_BIND_MATRIX")) >= joint_count &&
      child_count(weights, "vcount") <= 1 &&
      2 * sum_of(whole_numbers_in(weights.child("vcount"))) <= pairs.size();
  for (std::size_t i = 0; i < pairs.size(); ++i)
    is_sound = is_sound && pairs[i] < limits[i % 2];
  if (!is_sound)
    fail(ErrorKind::malformed, "the weights of skin '{}' do not fit its joints and vertices",
         skin.parent().attribute("id").value());
}

void check_sampler(const ColladaFile& file, pugi::xml_node sampler) {
  if (item_count(file.input_of(sampler, "INPUT")) != item_count(file.input_of(sampler, "OUTPUT")))
    fail(ErrorKind::malformed, "sampler '{}' has not one value for each time",
         sampler.attribute("id").value());
  (void)file.numbers_of(file.input_of(sampler, "INPUT"), 1);
  (void)file.numbers_of(file.input_of(sampler, "OUTPUT"), 1);
}

void count_nodes(const ColladaFile& file, pugi::xml_node node, std::size_t depth,
                 std::size_t& count) {
  check_hierarchy(++count, depth);
  for (const pugi::xml_node child : node.children("node"))
    count_nodes(file, child, depth + 1, count);
  for (const pugi::xml_node instance : node.children("instance_node")) {
    const pugi::xml_node original = file.find(instance.attribute("url").value());
    if (original.empty())
      fail(ErrorKind::unsupported, "it places node '{}', which is not in this file",
           instance.attribute("url").value());
    count_nodes(file, original, depth + 1, count);
  }
}

} // namespace

void check_collada(const ColladaFile& file) {
  for (const pugi::xml_node accessor : file.all("accessor"))
    check_accessor(file, accessor);
  for (const pugi::xml_node mesh : file.all("mesh"))
    check_mesh(file, mesh);
  for (const pugi::xml_node morph : file.all("morph"))
    (void)geometry_under(file, morph);
  for (const pugi::xml_node skin : file.all("skin"))
    check_skin(file, skin);
  for (const pugi::xml_node sampler : file.all("sampler"))
    check_sampler(file, sampler);
  std::size_t node_count = 0;
  for (const pugi::xml_node scene : file.all("visual_scene"))
    count_nodes(file, scene, 0, node_count);
}

} // namespace gloam::importing
