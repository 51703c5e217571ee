#include "collada/file.hpp"

#include "tokens.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gloam::importing::collada {
namespace {

/// The offsets within an item that an accessor reads. An unnamed <param> skips a number.
std::vector<std::size_t> columns_of(Element accessor, std::size_t stride) {
  std::vector<std::size_t> columns;
  std::size_t offset = 0;
  for (const Element param : accessor.children("param")) {
    if (!param.attribute("name").empty())
      columns.push_back(offset);
    ++offset;
  }
  // One <param> may cover several numbers, as a float4x4 does.
  if (columns.empty() || offset == 1) {
    columns.resize(stride);
    std::iota(columns.begin(), columns.end(), std::size_t{0});
  }
  std::erase_if(columns, [&](std::size_t column) { return column >= stride; });
  return columns;
}

} // namespace

std::span<const double> Table::at(std::int64_t item, std::size_t min_width) const {
  if (item < 0 || static_cast<std::size_t>(item) >= count)
    fail(ErrorKind::malformed, "item {} is read from source '{}', which has {}", item, id, count);
  if (width < min_width)
    fail(ErrorKind::malformed, "the items of source '{}' have {} numbers, and need {}", id, width,
         min_width);
  return std::span(values).subspan(static_cast<std::size_t>(item) * width, width);
}

File::File(std::string_view text, Context& context) : context_(context), size_(text.size()) {
  const auto result = document_.load_buffer(
      text.data(), text.size(), pugi::parse_default | pugi::parse_trim_pcdata, pugi::encoding_utf8);
  if (!result)
    fail(ErrorKind::malformed, "its XML is damaged at byte {} ({}); export or copy it again",
         result.offset, result.description());
  if (!is_a(root(), "COLLADA"))
    fail(ErrorKind::malformed, "its root element is <{:.40}>, not <COLLADA>", root().name());
  index(root(), 0);
}

void File::index(Element element, std::size_t depth) {
  check_depth(depth);
  for (const char* attribute : {"count", "stride", "offset"})
    if (element.attribute(attribute).as_ullong() > size_)
      fail(ErrorKind::malformed, "<{}> has {}={:.40}, in a file of {} bytes", element.name(),
           attribute, element.attribute(attribute).value(), size_);
  by_name_[element.name()].push_back(element);
  if (const std::string_view id = element.attribute("id").value(); !id.empty())
    by_id_.try_emplace(id, element);
  for (const Element child : element.children())
    if (child.type() == pugi::node_element)
      index(child, depth + 1);
}

Element File::find(std::string_view url) const {
  const auto found = by_id_.find(url.starts_with('#') ? url.substr(1) : url);
  return found != by_id_.end() ? found->second : Element();
}

std::span<const Element> File::all(std::string_view name) const {
  const auto found = by_name_.find(name);
  return found != by_name_.end() ? found->second : std::span<const Element>();
}

Element File::input_of(Element parent, const char* semantic) const {
  return follow(parent.find_child_by_attribute("input", "semantic", semantic), "source");
}

const Table& File::table(Element source) const {
  const auto [entry, is_new] = tables_.try_emplace(source);
  Table& table = entry->second;
  if (!is_new)
    return table;
  const Element accessor = source.child("technique_common").child("accessor");
  const Element array = follow(accessor, "source");
  const std::vector<double> numbers = numbers_in(array);
  const std::size_t offset = accessor.attribute("offset").as_uint();
  const std::size_t stride = std::max(accessor.attribute("stride").as_uint(1), 1U);
  const std::vector<std::size_t> columns = columns_of(accessor, stride);
  table = {source.attribute("id").value(), accessor.attribute("count").as_uint(), columns.size()};
  const std::size_t size =
      std::min<std::size_t>(numbers.size(), array.attribute("count").as_uint(UINT32_MAX));
  if (offset + table.count * stride > size)
    fail(ErrorKind::malformed, "array '{}' has {} values, and {} are read from it",
         accessor.attribute("source").value(), size, offset + table.count * stride);
  // Many sources may read one array, and positions are copied twice more.
  context_.charge(numbers.size() + columns.size(), 3 * sizeof(double), "arrays");
  for (std::size_t item = 0; item < table.count; ++item)
    for (const std::size_t column : columns)
      table.values.push_back(numbers[offset + item * stride + column]);
  return table;
}

std::string display_name(Element element) {
  for (const char* attribute : {"name", "id", "sid"})
    if (const std::string_view name = element.attribute(attribute).value(); !name.empty())
      return decode_text(name);
  return {};
}

Element descendant_named(Element element, std::string_view name) {
  return element.find_node([&](Element other) { return is_a(other, name); });
}

Element descendant_with_sid(Element element, std::string_view sid) {
  const auto has_it = [&](Element other) {
    return !sid.empty() && other.attribute("sid").value() == sid;
  };
  const Element child = element.find_child(has_it);
  return child.empty() ? element.find_node(has_it) : child;
}

std::vector<double> numbers_in(Element element) {
  std::vector<double> numbers;
  std::string_view text = element.child_value();
  for (auto token = next_token(text); !token.empty(); token = next_token(text))
    numbers.push_back(to_number(token).value_or(NAN));
  return numbers;
}

std::vector<std::int64_t> indices_in(Element element) {
  std::vector<std::int64_t> indices;
  std::string_view text = element.child_value();
  for (auto token = next_token(text); !token.empty(); token = next_token(text)) {
    indices.push_back(to_integer(token).value_or(-2));
    if (indices.back() < -1 || indices.back() > INT32_MAX)
      fail(ErrorKind::malformed, "<{}> holds '{:.40}', which is no index", element.name(), token);
  }
  return indices;
}

std::vector<std::string_view> names_in(Element source) {
  const auto is_array = [](Element child) {
    return std::string_view(child.name()).ends_with("_array");
  };
  return split_tokens(source.find_child(is_array).child_value());
}

} // namespace gloam::importing::collada
