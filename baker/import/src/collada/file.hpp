#pragma once

#include "context.hpp"

#include <pugixml.hpp>

#include <map>

namespace gloam::importing {

[[nodiscard]] inline std::uint64_t count_of(pugi::xml_node element) {
  return element.attribute("count").as_uint();
}

/// A COLLADA document, indexed. Its elements may be edited, but not removed.
class ColladaFile {
public:
  /// Throws if the text is not COLLADA, or has a count that no file of its size can hold.
  explicit ColladaFile(std::string_view text);

  [[nodiscard]] pugi::xml_node root() const { return document_.document_element(); }

  /// The element that "#id" or "id" names, or an empty one.
  [[nodiscard]] pugi::xml_node find(std::string_view url) const;

  /// All elements of one name, in the file's order.
  [[nodiscard]] std::vector<pugi::xml_node> all(const std::string& name) const;

  /// The <source> that `parent` has as its <input> for a semantic such as "POSITION".
  [[nodiscard]] pugi::xml_node input_of(pugi::xml_node parent, const char* semantic) const;

  /// The first `width` numbers of each item in a <source>.
  [[nodiscard]] std::vector<float> numbers_of(pugi::xml_node source, std::size_t width) const;

private:
  void index(pugi::xml_node element, std::size_t depth);

  std::size_t size_;
  pugi::xml_document document_;
  std::map<std::string, pugi::xml_node, std::less<>> by_id_;
  std::map<std::string, std::vector<pugi::xml_node>> by_name_;
};

} // namespace gloam::importing
