#include "fbx/objects.hpp"

#include "context.hpp"

#include <algorithm>

namespace gloam::importing::fbx {
namespace {

/// A property is `P: name, type, label, flags, value...`.
constexpr std::size_t first_value = 4;

const Record* find_own_property(const Record& object, std::string_view name) {
  for (const Record& property : object["Properties70"].children)
    if (property.text() == name)
      return &property;
  return nullptr;
}

/// A file has one template for each type of object. A material's is for one shading model.
const Record* template_of(const Record& object, const Record& definitions) {
  for (const Record& type : definitions.children)
    if (type.name == "ObjectType" && type.text() == object.name) {
      const Record& found = type["PropertyTemplate"];
      const std::string_view shading = object["ShadingModel"].text();
      const bool fits =
          object.name != "Material" || lower_case(found.text()).ends_with(lower_case(shading));
      return fits ? &found : nullptr;
    }
  return nullptr;
}

} // namespace

Objects::Objects(Record& file) : file_(&file) {
  if (const auto list = std::ranges::find(file.children, "Objects", &Record::name);
      list != file.children.end())
    for (Record& object : list->children)
      object.defaults = template_of(object, file["Definitions"]);
  std::map<std::int64_t, const Record*> by_number;
  for (const Record& object : file["Objects"].children) {
    by_number[object.integer()] = &object;
    links_.try_emplace(&object);
  }
  by_number[0] = &file;
  links_.try_emplace(&file);

  for (const Record& connection : file["Connections"].children) {
    const auto child = by_number.find(connection.integer(1));
    const auto parent = by_number.find(connection.integer(2));
    if (!connection.text().starts_with('O') || child == by_number.end() ||
        parent == by_number.end())
      continue;
    links_[parent->second].to.push_back({child->second, connection.text(3)});
    links_[child->second].from.push_back({parent->second, connection.text(3)});
  }
}

const std::vector<Objects::Link>& Objects::links_to(const Record& parent) const {
  return links_.at(&parent).to;
}

const std::vector<Objects::Link>& Objects::links_from(const Record& child) const {
  return links_.at(&child).from;
}

std::vector<const Record*> Objects::children(const Record& parent, std::string_view type,
                                             std::string_view kind) const {
  std::vector<const Record*> found;
  for (const auto& [object, property] : links_to(parent))
    if (property.empty() && object->name == type && (kind.empty() || kind_of(*object) == kind))
      found.push_back(object);
  return found;
}

std::string name_of(const Record& object) {
  // Binary files say "name\0\1Type", and text files "Type::name".
  std::string_view name = object.text(1);
  if (const std::size_t end = name.find('\0'); end != std::string_view::npos)
    name = name.substr(0, end);
  else if (const std::size_t colons = name.find("::"); colons != std::string_view::npos)
    name.remove_prefix(colons + 2);
  return decode_text(name);
}

const Record* find_property(const Record& object, std::string_view name) {
  const Record* own = find_own_property(object, name);
  return own != nullptr || object.defaults == nullptr ? own
                                                      : find_own_property(*object.defaults, name);
}

bool has_own_property(const Record& object, std::string_view name) {
  return find_own_property(object, name) != nullptr;
}

std::string_view text_property(const Record& object, std::string_view name) {
  const Record* property = find_property(object, name);
  return property != nullptr ? property->text(first_value) : "";
}

double number_property(const Record& object, std::string_view name, double otherwise) {
  const Record* property = find_property(object, name);
  return property != nullptr ? property->number(first_value) : otherwise;
}

glm::dvec3 vector_property(const Record& object, std::string_view name, double otherwise) {
  const Record* property = find_property(object, name);
  if (property == nullptr)
    return glm::dvec3(otherwise);
  return {property->number(first_value), property->number(first_value + 1),
          property->number(first_value + 2)};
}

std::uint32_t to_index(double number, std::size_t count, const Record& owner) {
  if (!(number >= 0.0 && number < static_cast<double>(count)))
    fail(ErrorKind::malformed, "{} '{}' refers to number {} of {}; export the file again",
         owner.name, name_of(owner), number, count);
  return static_cast<std::uint32_t>(number);
}

} // namespace gloam::importing::fbx
