#include "formats/collada_file.hpp"

#include "words.hpp"

#include <array>
#include <cmath>

namespace gloam::importing {
namespace {

std::uint64_t count_of(pugi::xml_node element) {
  return element.attribute("count").as_uint();
}

std::uint64_t item_count(pugi::xml_node source) {
  return count_of(source.child("technique_common").child("accessor"));
}

} // namespace

ColladaFile::ColladaFile(std::string_view text) {
  const auto result = document_.load_buffer(
      text.data(), text.size(), pugi::parse_default | pugi::parse_trim_pcdata, pugi::encoding_utf8);
  if (!result)
    fail(ErrorKind::malformed, "its XML is damaged at byte {} ({}); export or copy it again",
         result.offset, result.description());
  if (std::string_view(root().name()) != "COLLADA")
    fail(ErrorKind::malformed, "its root element is <{:.40}>, not <COLLADA>", root().name());
  index(root(), 0);

  for (const auto& [name, elements] : by_name_)
    for (const pugi::xml_node element : elements)
      if (element.attribute("count").as_ullong() > text.size())
        fail(ErrorKind::malformed, "<{}> claims {:.40} items, in a file of {} bytes", name,
             element.attribute("count").value(), text.size());
  for (const pugi::xml_node accessor : all("accessor"))
    check_accessor(accessor);
  for (const pugi::xml_node morph : all("morph"))
    (void)geometry_under(morph);
  for (const pugi::xml_node skin : all("skin"))
    check_skin(skin);
  std::size_t node_count = 0;
  for (const pugi::xml_node scene : all("visual_scene"))
    count_nodes(scene, 0, node_count);
}

void ColladaFile::index(pugi::xml_node element, std::size_t depth) {
  check_hierarchy(0, depth);
  by_name_[element.name()].push_back(element);
  if (const pugi::xml_attribute id = element.attribute("id"))
    by_id_.try_emplace(id.value(), element);
  for (const pugi::xml_node child : element.children())
    if (child.type() == pugi::node_element)
      index(child, depth + 1);
}

void ColladaFile::check_accessor(pugi::xml_node accessor) const {
  const pugi::xml_node array = find(accessor.attribute("source").value());
  const std::uint64_t needed = accessor.attribute("offset").as_uint() +
                               count_of(accessor) * accessor.attribute("stride").as_uint(1);
  if (!array.empty() && needed > count_of(array))
    fail(ErrorKind::malformed, "array '{}' has {} values, and {} are read from it",
         array.attribute("id").value(), count_of(array), needed);
}

pugi::xml_node ColladaFile::geometry_under(pugi::xml_node deformer) const {
  constexpr int longest_chain = 16;
  for (int link = 0; link < longest_chain; ++link) {
    const pugi::xml_node source = find(deformer.attribute("source").value());
    if (std::string_view(source.name()) != "controller")
      return source;
    deformer = source.child("skin").empty() ? source.child("morph") : source.child("skin");
  }
  fail(ErrorKind::malformed, "controller '{}' deforms itself",
       deformer.parent().attribute("id").value());
}

void ColladaFile::check_skin(pugi::xml_node skin) const {
  const pugi::xml_node weights = skin.child("vertex_weights");
  const pugi::xml_node points =
      input_of(geometry_under(skin).child("mesh").child("vertices"), "POSITION");
  const std::uint64_t joint_count = item_count(input_of(weights, "JOINT"));
  const std::array limits{joint_count, item_count(input_of(weights, "WEIGHT"))};
  bool is_sound = count_of(weights) >= item_count(points) &&
                  item_count(input_of(skin.child("joints"), "INV_BIND_MATRIX")) >= joint_count;

  const std::vector<std::string_view> pairs = words_of(weights.child_value("v"));
  for (std::size_t i = 0; i < pairs.size(); ++i)
    is_sound =
        is_sound && static_cast<std::uint64_t>(to_integer(pairs[i]).value_or(-1)) < limits[i % 2];
  std::uint64_t unclaimed = pairs.size() / 2;
  for (const std::string_view word : words_of(weights.child_value("vcount"))) {
    const auto claimed = static_cast<std::uint64_t>(to_integer(word).value_or(-1));
    is_sound = is_sound && claimed <= unclaimed;
    unclaimed -= claimed;
  }
  if (!is_sound)
    fail(ErrorKind::malformed, "the weights of skin '{}' do not fit its joints and vertices",
         skin.parent().attribute("id").value());
}

void ColladaFile::count_nodes(pugi::xml_node node, std::size_t depth, std::size_t& count) const {
  check_hierarchy(++count, depth);
  for (const pugi::xml_node child : node.children("node"))
    count_nodes(child, depth + 1, count);
  for (const pugi::xml_node instance : node.children("instance_node")) {
    const pugi::xml_node original = find(instance.attribute("url").value());
    if (original.empty())
      fail(ErrorKind::unsupported, "it places node '{}', which is not in this file",
           instance.attribute("url").value());
    count_nodes(original, depth + 1, count);
  }
}

pugi::xml_node ColladaFile::find(std::string_view url) const {
  const auto found = by_id_.find(url.starts_with('#') ? url.substr(1) : url);
  return found != by_id_.end() ? found->second : pugi::xml_node();
}

std::vector<pugi::xml_node> ColladaFile::all(const std::string& name) const {
  const auto found = by_name_.find(name);
  return found != by_name_.end() ? found->second : std::vector<pugi::xml_node>();
}

pugi::xml_node ColladaFile::input_of(pugi::xml_node parent, const char* semantic) const {
  return find(
      parent.find_child_by_attribute("input", "semantic", semantic).attribute("source").value());
}

std::vector<float> ColladaFile::numbers_of(pugi::xml_node source, std::size_t width) const {
  const pugi::xml_node accessor = source.child("technique_common").child("accessor");
  const auto words = words_of(find(accessor.attribute("source").value()).child_value());
  const std::uint64_t offset = accessor.attribute("offset").as_uint();
  const std::uint64_t stride = accessor.attribute("stride").as_uint(1);
  std::vector<float> numbers;
  for (std::uint64_t i = 0; i < count_of(accessor) * width; ++i) {
    const std::uint64_t word = offset + i / width * stride + i % width;
    const double number =
        stride >= width && word < words.size() ? to_number(words[word]).value_or(NAN) : NAN;
    if (!std::isfinite(number))
      fail(ErrorKind::malformed, "value {} of '{}' is missing or no finite number", word,
           source.attribute("id").value());
    numbers.push_back(static_cast<float>(number));
  }
  return numbers;
}

} // namespace gloam::importing
