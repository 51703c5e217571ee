#pragma once

#include "context.hpp"

#include <bit>
#include <cstring>

namespace gloam::importing {

static_assert(std::endian::native == std::endian::little);

/// Reads a little-endian file from front to back, and throws at its end.
class ByteReader {
public:
  explicit ByteReader(std::string_view file) : file_(file) {}

  [[nodiscard]] std::size_t position() const { return position_; }
  [[nodiscard]] std::size_t remaining() const { return file_.size() - position_; }

  [[noreturn]] void damaged(std::string_view how) const {
    fail(ErrorKind::malformed, "{} at byte {}; export or copy the file again", how, position_);
  }

  std::string_view consume(std::uint64_t size) {
    if (size > remaining())
      damaged("the file is cut short");
    position_ += size;
    return file_.substr(position_ - size, size);
  }

  template <typename Value>
  Value next() {
    Value value{};
    const std::string_view bytes = consume(sizeof value);
    std::memcpy(&value, bytes.data(), bytes.size());
    return value;
  }

private:
  std::string_view file_;
  std::size_t position_ = 0;
};

} // namespace gloam::importing
