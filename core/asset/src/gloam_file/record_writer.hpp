#pragma once

#include "gloam_file/quantise.hpp"

#include <gloam/error.hpp>

#include <bit>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string>

namespace gloam {

/// Records of 32-bit words in a .gloam file. The arrays that they refer to go to the end of the
/// file.
class RecordWriter {
public:
  explicit RecordWriter(std::vector<std::uint32_t>& file) : file_(file) {}

  void integer(std::size_t value) { words_.push_back(static_cast<std::uint32_t>(value)); }
  void number(double value) { words_.push_back(std::bit_cast<std::uint32_t>(float(value))); }
  void twelve(const float* numbers) {
    for (const float value : std::span(numbers, 12))
      number(value);
  }

  /// `count` is that of the items, if each is several of `elements`.
  template <class Element>
  void array(const std::vector<Element>& elements, std::optional<std::size_t> count = {}) {
    const std::size_t start = file_.size();
    const std::size_t bytes = elements.size() * sizeof(Element);
    if (4 * start + bytes > INT32_MAX - 4)
      throw Error(ErrorKind::limit, "a .gloam file holds at most 2 GiB; bake the model in parts");
    file_.resize(start + (bytes + 3) / 4);
    if (bytes > 0)
      std::memcpy(&file_[start], elements.data(), bytes);
    integer(4 * start);
    integer(count.value_or(elements.size()));
  }

  void name(const std::string& text) {
    array(std::vector(text.c_str(), text.c_str() + text.size() + 1));
  }

  void indices(const std::vector<std::size_t>& wide) {
    array(std::vector<std::uint32_t>(wide.begin(), wide.end()));
  }

  template <class Number>
  void scaled(std::span<const float> values) {
    const Quantised<Number> rounded = quantise<Number>(values);
    array(rounded.numbers);
    number(rounded.scale);
  }

  /// An array of `count` records, each written by `write(index, writer)`.
  template <class Write>
  void table(std::size_t count, const Write& write) {
    RecordWriter records(file_);
    for (std::size_t index = 0; index < count; ++index)
      write(index, records);
    array(records.words_, count);
  }

  /// A name, and an array of the words that `write(writer)` gives.
  template <class Write>
  void section(const std::string& title, const Write& write) {
    RecordWriter content(file_);
    write(content);
    name(title);
    array(content.words_);
  }

  [[nodiscard]] const std::vector<std::uint32_t>& words() const { return words_; }

private:
  std::vector<std::uint32_t>& file_;
  std::vector<std::uint32_t> words_;
};

} // namespace gloam
