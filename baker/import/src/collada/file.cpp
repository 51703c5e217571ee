#include "collada/file.hpp"

#include "tokens.hpp"

#include <cmath>

namespace gloam::importing {
ColladaFile::ColladaFile(std::string_view text) : size_(text.size()) {
  const auto result = document_.load_buffer(
      text.data(), text.size(), pugi::parse_default | pugi::parse_trim_pcdata, pugi::encoding_utf8);
  if (!result)
    fail(ErrorKind::malformed, "its XML is damaged at byte {} ({}); export or copy it again",
         result.offset, result.description());
  if (std::string_view(root().name()) != "COLLADA")
    fail(ErrorKind::malformed, "its root element is <{:.40}>, not <COLLADA>", root().name());
  index(root(), 0);
}

void ColladaFile::index(pugi::xml_node element, std::size_t depth) {
  check_hierarchy(0, depth);
  if (element.attribute("count").as_ullong() > size_)
    fail(ErrorKind::malformed, "<{}> claims {:.40} items, in a file of {} bytes", element.name(),
         element.attribute("count").value(), size_);
  by_name_[element.name()].push_back(element);
  if (const pugi::xml_attribute id = element.attribute("id"))
    by_id_.try_emplace(id.value(), element);
  for (const pugi::xml_node child : element.children())
    if (child.type() == pugi::node_element)
      index(child, depth + 1);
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
  const auto tokens = split_tokens(find(accessor.attribute("source").value()).child_value());
  const std::uint64_t offset = accessor.attribute("offset").as_uint();
  const std::uint64_t stride = accessor.attribute("stride").as_uint(1);
  std::vector<float> numbers;
  for (std::uint64_t i = 0; i < count_of(accessor) * width; ++i) {
    const std::uint64_t token = offset + i / width * stride + i % width;
    const double number =
        stride >= width && token < tokens.size() ? to_number(tokens[token]).value_or(NAN) : NAN;
    if (!std::isfinite(number))
      fail(ErrorKind::malformed, "value {} of '{}' is missing or no finite number", token,
           source.attribute("id").value());
    numbers.push_back(static_cast<float>(number));
  }
  return numbers;
}

} // namespace gloam::importing
