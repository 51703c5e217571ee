#include "fbx/records.hpp"

#include <algorithm>

namespace gloam::importing::fbx {
namespace {

template <typename Value>
const Value* value_at(const Record& record, std::size_t index) {
  return index < record.values.size() ? std::get_if<Value>(&record.values[index]) : nullptr;
}

} // namespace

const Record& Record::operator[](std::string_view child) const {
  static const Record missing;
  const auto found = std::ranges::find(children, child, &Record::name);
  return found != children.end() ? *found : missing;
}

std::int64_t Record::integer(std::size_t index) const {
  const auto* value = value_at<std::int64_t>(*this, index);
  return value != nullptr ? *value : 0;
}

double Record::number(std::size_t index) const {
  const auto* value = value_at<double>(*this, index);
  return value != nullptr ? *value : static_cast<double>(integer(index));
}

std::string_view Record::text(std::size_t index) const {
  const auto* value = value_at<std::string_view>(*this, index);
  return value != nullptr ? *value : std::string_view();
}

} // namespace gloam::importing::fbx
