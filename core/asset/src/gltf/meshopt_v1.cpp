#include "gltf/meshopt_v1.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <vector>

namespace gloam::gltf {
namespace {

constexpr std::size_t group_size = 16;
constexpr std::size_t max_block_size = 256;
constexpr std::size_t block_bytes = 8192;
constexpr std::size_t min_tail_size = 24;

/// One byte of each element of a block.
using BytePlane = std::array<std::uint8_t, max_block_size>;

/// Past its end it gives zeros, and is no longer `finished`.
class ByteStream {
public:
  explicit ByteStream(std::span<const std::uint8_t> bytes) : bytes_(bytes) {}

  std::uint8_t next() { return position_++ < bytes_.size() ? bytes_[position_ - 1] : 0; }
  void read(std::span<std::uint8_t> out) {
    std::ranges::generate(out, [&] { return next(); });
  }
  [[nodiscard]] bool finished() const { return position_ == bytes_.size(); }

private:
  std::span<const std::uint8_t> bytes_;
  std::size_t position_ = 0;
};

unsigned two_bits_at(std::span<const std::uint8_t> bytes, std::size_t index) {
  return bytes[index / 4] >> (2 * (index % 4)) & 3U;
}

/// Deltas of `bits` each. One with all bits set stands for a whole byte that follows the group.
void read_delta_group(ByteStream& stream, unsigned bits, std::span<std::uint8_t> deltas) {
  std::array<std::uint8_t, group_size> packed{};
  stream.read(std::span(packed).first(group_size * bits / 8));
  const unsigned sentinel = (1U << bits) - 1;
  for (unsigned index = 0; index < group_size; ++index) {
    const unsigned offset = index * bits % 8;
    const unsigned delta =
        packed[index * bits / 8] >> (bits == 1 ? offset : 8 - bits - offset) & sentinel;
    deltas[index] = delta == sentinel && bits % 8 != 0 ? stream.next() : delta;
  }
}

void read_byte_plane(ByteStream& stream, unsigned control, std::size_t count, BytePlane& plane) {
  constexpr unsigned literal = 3;
  constexpr std::array<unsigned, 5> widths{0, 1, 2, 4, 8};
  plane.fill(0);
  if (control == literal)
    stream.read(std::span(plane).first(count));
  if (control > 1)
    return;
  const std::size_t groups = (count + group_size - 1) / group_size;
  std::array<std::uint8_t, max_block_size / group_size / 4> header{};
  stream.read(std::span(header).first((groups + 3) / 4));
  for (std::size_t group = 0; group < groups; ++group)
    read_delta_group(stream, widths[control + two_bits_at(header, group)],
                     std::span(plane).subspan(group * group_size));
}

/// Modes 0 and 1 add zigzag deltas of 8 and 16 bits. Mode 2 is a rotated exclusive or.
std::uint32_t apply_word_delta(std::uint32_t previous, std::uint32_t delta, unsigned mode) {
  if (mode > 1)
    return previous ^ std::rotr(delta, static_cast<int>(mode >> 4U));
  const unsigned bits = 8U << mode;
  const std::uint32_t mask = (1U << bits) - 1;
  std::uint32_t word = 0;
  for (unsigned shift = 0; shift < 32; shift += bits) {
    const std::uint32_t zigzag = delta >> shift & mask;
    word |= (((previous >> shift) + (zigzag % 2 == 0 ? zigzag / 2 : ~(zigzag / 2))) & mask)
            << shift;
  }
  return word;
}

template <class Unsigned>
void decode_ycocg(std::span<char> elements) {
  using Signed = std::make_signed_t<Unsigned>;
  constexpr float largest = std::numeric_limits<Unsigned>::max();
  std::array<Unsigned, 4> color{};
  for (std::size_t offset = 0; offset < elements.size(); offset += sizeof color) {
    std::memcpy(color.data(), &elements[offset], sizeof color);
    // The highest set bit of alpha marks how many bits the components have.
    const int one = static_cast<int>(std::bit_floor(color[3] | 1U) * 2 - 1);
    const int luma = color[0];
    const int orange = +static_cast<Signed>(color[1]);
    const int green = +static_cast<Signed>(color[2]);
    const int alpha = color[3] & one / 2;
    const std::array rgba{luma + orange - green, luma + green, luma - orange - green,
                          2 * alpha + alpha % 2};
    std::ranges::transform(rgba, color.begin(), [&](int value) {
      return static_cast<Unsigned>(std::lround(std::clamp(value, 0, one) * (largest / one)));
    });
    std::memcpy(&elements[offset], color.data(), sizeof color);
  }
}

} // namespace

int decode_meshopt_v1(void* destination, std::size_t count, std::size_t stride,
                      const unsigned char* source, std::size_t size) {
  // The tail holds the element that the first deltas apply to, and a mode for each 32-bit channel.
  const std::size_t channels = stride / 4;
  const std::size_t tail = std::max(stride + channels, min_tail_size);
  if (size < 1 + tail)
    return -1;
  const std::span<const std::uint8_t> modes(source + size - channels, channels);
  if (std::ranges::any_of(modes, [](unsigned mode) { return mode > 1 && mode % 16 != 2; }))
    return -1;
  std::vector<std::uint32_t> words(channels);
  std::memcpy(words.data(), modes.data() - stride, stride);

  ByteStream stream({source + 1, size - 1 - tail});
  const std::size_t block =
      std::min(block_bytes / stride / group_size * group_size, max_block_size);
  std::vector<std::uint8_t> controls(channels);
  std::array<BytePlane, 4> planes{};
  for (std::size_t first = 0; first < count; first += block) {
    const std::size_t elements = std::min(block, count - first);
    stream.read(controls);
    for (std::size_t channel = 0; channel < channels; ++channel) {
      for (std::size_t byte = 0; byte < 4; ++byte)
        read_byte_plane(stream, two_bits_at(controls, 4 * channel + byte), elements, planes[byte]);
      for (std::size_t index = 0; index < elements; ++index) {
        const auto delta = std::bit_cast<std::uint32_t>(
            std::array{planes[0][index], planes[1][index], planes[2][index], planes[3][index]});
        words[channel] = apply_word_delta(words[channel], delta, modes[channel]);
        std::memcpy(static_cast<char*>(destination) + (first + index) * stride + 4 * channel,
                    &words[channel], 4);
      }
    }
  }
  return stream.finished() ? 0 : -1;
}

void decode_color_filter(std::span<char> elements, std::size_t stride) {
  (stride == 4 ? decode_ycocg<std::uint8_t> : decode_ycocg<std::uint16_t>)(elements);
}

} // namespace gloam::gltf
