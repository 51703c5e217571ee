#pragma once

#include "fbx/records.hpp"

#include <glm/vec3.hpp>

#include <map>
#include <string>

namespace gloam::importing::fbx {

/// The graph of an FBX file: each object is connected to a parent, or to one property of it.
class Objects {
public:
  struct Link {
    const Record* object = nullptr;
    std::string_view property{};
  };

  /// Sets Record::defaults in each object. `file` must outlive this.
  explicit Objects(Record& file);

  /// The parent of the topmost models.
  [[nodiscard]] const Record& root() const { return *file_; }

  /// What is connected to `parent` or its properties, in the file's order.
  [[nodiscard]] const std::vector<Link>& links_to(const Record& parent) const;
  [[nodiscard]] const std::vector<Link>& links_from(const Record& child) const;

  /// The objects of one type ("Deformer") and, if given, kind ("Skin") connected to `parent`
  /// itself.
  [[nodiscard]] std::vector<const Record*> children(const Record& parent, std::string_view type,
                                                    std::string_view kind = {}) const;

private:
  struct Links {
    std::vector<Link> to{};
    std::vector<Link> from{};
  };

  const Record* file_;
  std::map<const Record*, Links> links_; ///< For every object, and the root.
};

/// In UTF-8, without the type that the file adds to it.
[[nodiscard]] std::string name_of(const Record& object);

[[nodiscard]] inline std::string_view kind_of(const Record& object) {
  return object.text(2);
}

/// The object's own property, or else its template's. Null if there is neither.
[[nodiscard]] const Record* find_property(const Record& object, std::string_view name);
[[nodiscard]] bool has_own_property(const Record& object, std::string_view name);
[[nodiscard]] std::string_view text_property(const Record& object, std::string_view name);
[[nodiscard]] double number_property(const Record& object, std::string_view name, double otherwise);
[[nodiscard]] glm::dvec3 vector_property(const Record& object, std::string_view name,
                                         double otherwise);

/// A number from an array as an index below `count`. Throws, naming `owner`, if it is none.
[[nodiscard]] std::uint32_t to_index(double number, std::size_t count, const Record& owner);

} // namespace gloam::importing::fbx
