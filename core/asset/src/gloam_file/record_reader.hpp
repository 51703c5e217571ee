#pragma once

#include <gloam/error.hpp>

#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>
#include <vector>

namespace gloam {

/// Reads what a RecordWriter wrote, in the same order. It throws rather than leave the file.
class RecordReader {
public:
  struct File {
    std::string_view bytes{};
    std::size_t unclaimed = bytes.size(); ///< Arrays may not add up to more, which bounds all work.
  };

  RecordReader(File& file, std::string_view words) : file_(&file), words_(words) {}

  static void require(bool holds) {
    if (!holds)
      throw Error(ErrorKind::malformed, "its bake is damaged; bake the source model again");
  }

  [[nodiscard]] bool at_end() const { return words_.empty(); }

  void skip(std::size_t words) {
    require(words <= words_.size() / 4);
    words_.remove_prefix(4 * words);
  }

  [[nodiscard]] std::uint32_t integer() {
    const char* start = words_.data();
    skip(1);
    std::uint32_t word = 0;
    std::memcpy(&word, start, 4);
    return word;
  }

  [[nodiscard]] float number() {
    const auto value = std::bit_cast<float>(integer());
    require(std::isfinite(value));
    return value;
  }

  void twelve(float* numbers) {
    for (float& value : std::span(numbers, 12))
      value = number();
  }

  template <class Element>
  [[nodiscard]] std::vector<Element> array() {
    const std::string_view bytes = items(sizeof(Element));
    std::vector<Element> elements(bytes.size() / sizeof(Element));
    if (!bytes.empty())
      std::memcpy(elements.data(), bytes.data(), bytes.size());
    return elements;
  }

  [[nodiscard]] std::string name() {
    const std::string_view text = items(1);
    require(text.ends_with('\0'));
    return std::string(text.substr(0, text.size() - 1));
  }

  /// Each is below `end`.
  [[nodiscard]] std::vector<std::size_t> indices(std::size_t end) {
    std::vector<std::size_t> wide;
    for (const std::uint32_t index : array<std::uint32_t>()) {
      require(index < end);
      wide.push_back(index);
    }
    return wide;
  }

  template <class Number>
  [[nodiscard]] std::vector<float> scaled() {
    const std::vector<Number> numbers = array<Number>();
    const float scale = number();
    require(std::abs(scale) < 1e4F); // Keeps the evaluation from overflowing.
    std::vector<float> values(numbers.begin(), numbers.end());
    for (float& value : values)
      value *= scale;
    return values;
  }

  /// An array of records of `words` each, for the result to read until at_end().
  [[nodiscard]] RecordReader table(std::size_t words) { return {*file_, items(4 * words)}; }

private:
  std::string_view items(std::size_t bytes_each) {
    const std::uint64_t offset = integer();
    const std::uint64_t size = std::uint64_t{integer()} * bytes_each;
    require(offset + size <= file_->bytes.size() && size <= file_->unclaimed);
    file_->unclaimed -= size;
    return file_->bytes.substr(offset, size);
  }

  File* file_;
  std::string_view words_;
};

} // namespace gloam
