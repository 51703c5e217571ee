#pragma once

#include "context.hpp"

#include <pugixml.hpp>

#include <map>
#include <span>
#include <vector>

namespace gloam::importing::collada {

using Element = pugi::xml_node;

/// The numbers of a <source>: `count` items of `width` each.
struct Table {
  std::string_view id{};
  std::size_t count = 0;
  std::size_t width = 0;
  std::vector<double> values{};

  /// Throws unless there is such an item, with at least `min_width` numbers.
  [[nodiscard]] std::span<const double> at(std::int64_t item, std::size_t min_width = 1) const;
};

/// A COLLADA document, indexed.
class File {
public:
  /// Throws if the text is not COLLADA, or has a count that no file of its size can hold.
  File(std::string_view text, Context& context);

  [[nodiscard]] Element root() const { return document_.document_element(); }

  /// The element that "#id" or "id" names, or an empty one.
  [[nodiscard]] Element find(std::string_view url) const;
  [[nodiscard]] Element follow(Element element, const char* attribute) const {
    return find(element.attribute(attribute).value());
  }

  /// All elements of one name, in the file's order.
  [[nodiscard]] std::span<const Element> all(std::string_view name) const;

  /// The <source> that `parent` has as its <input> for a semantic such as "POSITION".
  [[nodiscard]] Element input_of(Element parent, const char* semantic) const;

  /// Empty for an empty element. Valid as long as the file.
  [[nodiscard]] const Table& table(Element source) const;

private:
  void index(Element element, std::size_t depth);

  Context& context_;
  std::size_t size_;
  pugi::xml_document document_;
  std::map<std::string_view, Element> by_id_;
  std::map<std::string_view, std::vector<Element>> by_name_;
  mutable std::map<Element, Table> tables_;
};

[[nodiscard]] inline bool is_a(Element element, std::string_view name) {
  return element.name() == name;
}

/// Its name, or else its id, or else its sid.
[[nodiscard]] std::string display_name(Element element);

[[nodiscard]] Element descendant_named(Element element, std::string_view name);
[[nodiscard]] Element descendant_with_sid(Element element, std::string_view sid);

/// The text of an element such as <color>. What is no number is NaN.
[[nodiscard]] std::vector<double> numbers_in(Element element);

/// The text of an element such as <p>. Throws unless each is an integer from -1 up.
[[nodiscard]] std::vector<std::int64_t> indices_in(Element element);

/// The names or ids in a <source>.
[[nodiscard]] std::vector<std::string_view> names_in(Element source);

} // namespace gloam::importing::collada
