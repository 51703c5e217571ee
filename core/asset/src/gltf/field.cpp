#include "gltf/field.hpp"

#include <fmt/core.h>

#include <cfloat>
#include <cmath>
#include <utility>

namespace gloam::gltf {

const Json& Field::json() const {
  if (value_ == nullptr)
    fail("is missing");
  return *value_;
}

Field Field::child(const Json* value, std::string_view step) const {
  Field field = *this;
  field.value_ = value != nullptr && !value->is_null() ? value : nullptr;
  field.path_ += step;
  return field;
}

Field Field::operator[](std::string_view key) const {
  const std::string step = (path_.empty() ? "" : ".") + std::string(key);
  if (value_ == nullptr)
    return child(nullptr, step);
  if (!value_->is_object())
    fail("is not an object");
  const auto member = value_->find(key);
  return child(member != value_->end() ? &*member : nullptr, step);
}

Field Field::extra(std::string_view key) const {
  const Field extras = (*this)["extras"];
  return extras && extras.json().is_object() ? extras[key] : child(nullptr, ".extras");
}

std::vector<std::string> Field::keys() const {
  std::vector<std::string> names;
  if (value_ == nullptr)
    return names;
  if (!value_->is_object())
    fail("is not an object");
  for (const auto& member : value_->items())
    names.push_back(member.key());
  return names;
}

std::size_t Field::size() const {
  if (value_ != nullptr && !value_->is_array())
    fail("is not an array");
  return value_ != nullptr ? value_->size() : 0;
}

Field Field::at(std::size_t index) const {
  constexpr std::size_t max_name_length = 64;
  if (index >= size())
    return child(nullptr, fmt::format("[{}]", index));
  const Json& item = (*value_)[index];
  const auto name = item.find("name");
  const auto* text = name != item.end() ? name->get_ptr<const std::string*>() : nullptr;
  const bool named = text != nullptr && !text->empty() && text->size() <= max_name_length;
  return child(&item,
               named ? fmt::format("[{} \"{}\"]", index, *text) : fmt::format("[{}]", index));
}

std::vector<Field> Field::items() const {
  std::vector<Field> fields;
  fields.reserve(size());
  for (std::size_t index = 0; index < size(); ++index)
    fields.push_back(at(index));
  return fields;
}

std::size_t Field::integer(std::optional<std::size_t> fallback) const {
  const std::uint64_t value = integer64(fallback);
  if (!std::in_range<std::size_t>(value))
    fail(fmt::format("is {}, which is too large for 32-bit addresses", value), ErrorKind::limit);
  return static_cast<std::size_t>(value);
}

std::uint64_t Field::integer64(std::optional<std::uint64_t> fallback) const {
  if (value_ == nullptr && fallback)
    return *fallback;
  if (json().is_number_unsigned())
    return value_->get<std::uint64_t>();
  const double value = value_->is_number() ? value_->get<double>() : -1.0; // Some write 3.0.
  if (value < 0.0 || value > 0x1p53 || value != std::floor(value))
    fail("is not a whole number, 0 or more");
  return static_cast<std::uint64_t>(value);
}

double Field::number(std::optional<double> fallback) const {
  if (value_ == nullptr && fallback)
    return *fallback;
  if (!json().is_number())
    fail("is not a number");
  return value_->get<double>();
}

float Field::single(std::optional<double> fallback) const {
  const double value = number(fallback);
  if (std::abs(value) > FLT_MAX)
    fail("is too large for a 32-bit float");
  return static_cast<float>(value);
}

bool Field::flag(std::optional<bool> fallback) const {
  if (value_ == nullptr && fallback)
    return *fallback;
  if (!json().is_boolean())
    fail("is not true or false");
  return value_->get<bool>();
}

std::string Field::text(std::optional<std::string_view> fallback) const {
  if (value_ == nullptr && fallback)
    return std::string(*fallback);
  if (!json().is_string())
    fail("is not a string");
  return value_->get<std::string>();
}

std::size_t Field::index_into(std::string_view array) const {
  const std::uint64_t index = integer();
  if (const std::size_t count = Field(*root_)[array].size(); index >= count)
    fail(fmt::format("is {}, which is out of range: the file has {} {}", index, count, array));
  return index;
}

std::optional<std::size_t> Field::optional_index_into(std::string_view array) const {
  return *this ? std::optional(index_into(array)) : std::nullopt;
}

Field Field::follow(std::string_view array) const {
  Field field = Field(*root_)[array].at(index_into(array));
  field.referrer_ = referrer_.empty() ? path_ : referrer_;
  return field;
}

void Field::require_size(std::size_t expected) const {
  if (size() != expected)
    fail(fmt::format("has {} items, but needs {}", size(), expected));
}

std::string Field::describe(std::string_view problem) const {
  return fmt::format("{}{} {}", path_.empty() ? "the JSON" : path_,
                     referrer_.empty() ? "" : fmt::format(" (for {})", referrer_), problem);
}

void Field::fail(std::string_view problem, ErrorKind kind) const {
  throw Error(kind, describe(problem));
}

} // namespace gloam::gltf
