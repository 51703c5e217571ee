// A binary record is: the offset of its end, the count and byte length of its values, its name, the
// values, its children, and a header of zeros if it has any. All numbers are little-endian.
#include "fbx/records.hpp"

#include "byte_reader.hpp"

#include <zlib.h>

namespace gloam::importing::fbx {
namespace {

class BinaryReader : ByteReader {
public:
  BinaryReader(std::string_view file, Context& context) : ByteReader(file), context_(context) {}

  Record read() {
    constexpr std::size_t magic_size = 23;
    consume(magic_size);
    wide_ = next<std::uint32_t>() >= 7500;
    Record root;
    read_children(root, position() + remaining(), 0);
    return root;
  }

private:
  std::uint64_t read_size() { return wide_ ? next<std::uint64_t>() : next<std::uint32_t>(); }

  void read_children(Record& parent, std::uint64_t parent_end, int depth) {
    if (depth > max_record_depth)
      fail(ErrorKind::limit, "records are nested more than {} deep", max_record_depth);
    while (position() < parent_end) {
      const std::uint64_t end = read_size();
      const std::uint64_t value_count = read_size();
      read_size();
      const std::string_view name = consume(next<std::uint8_t>());
      if (end == 0)
        return;
      if (end > parent_end)
        damaged(depth == 0 ? "the file is cut short" : "a record overruns its parent");
      Record& record = parent.children.emplace_back(Record{.name = name});
      for (std::uint64_t i = 0; i < value_count; ++i)
        read_value(record);
      read_children(record, end, depth + 1);
      if (position() != end)
        damaged("a record has the wrong length");
    }
  }

  void read_value(Record& record) {
    const auto add = [&](auto value) { record.values.emplace_back(value); };
    // clang-format off
    switch (next<char>()) {
    case 'B': case 'C': case 'Z': return add(std::int64_t{next<std::uint8_t>()});
    case 'Y': return add(std::int64_t{next<std::int16_t>()});
    case 'I': return add(std::int64_t{next<std::int32_t>()});
    case 'L': return add(next<std::int64_t>());
    case 'F': return add(double{next<float>()});
    case 'D': return add(next<double>());
    case 'R': case 'S': return add(consume(next<std::uint32_t>()));
    case 'b': case 'c': return read_array<std::uint8_t>(record);
    case 'i': return read_array<std::int32_t>(record);
    case 'l': return read_array<std::int64_t>(record);
    case 'f': return read_array<float>(record);
    case 'd': return read_array<double>(record);
    default: damaged("a value is of no known type");
    }
    // clang-format on
  }

  template <typename Number>
  void read_array(Record& record) {
    const std::uint64_t count = next<std::uint32_t>();
    const bool deflated = next<std::uint32_t>() != 0;
    const std::string_view stored = consume(next<std::uint32_t>());
    const std::uint64_t size = count * sizeof(Number);
    constexpr std::uint64_t best_deflate_ratio = 1032;
    if (deflated ? size > stored.size() * best_deflate_ratio : size != stored.size())
      damaged(fmt::format("array '{}' claims {} numbers in {} bytes", record.name, count,
                          stored.size()));
    context_.charge(count, sizeof(double), "arrays");
    if (count == 0)
      return;

    std::vector<Number> numbers(count);
    if (deflated)
      inflate_into(reinterpret_cast<Bytef*>(numbers.data()), size, stored);
    else
      std::memcpy(numbers.data(), stored.data(), stored.size());
    record.array.assign(numbers.begin(), numbers.end());
  }

  void inflate_into(Bytef* output, std::uint64_t size, std::string_view stored) const {
    auto inflated = static_cast<uLongf>(size);
    if (uncompress(output, &inflated, reinterpret_cast<const Bytef*>(stored.data()),
                   static_cast<uLong>(stored.size())) != Z_OK ||
        inflated != size)
      damaged("a compressed array is damaged");
  }

  Context& context_;
  bool wide_ = false; ///< From version 7.5 on, a record's sizes have 64 bits.
};

} // namespace

bool is_binary(std::string_view file) {
  return file.starts_with("Kaydara FBX Binary");
}

Record read_binary_records(std::string_view file, Context& context) {
  return BinaryReader(file, context).read();
}

} // namespace gloam::importing::fbx
