#include "formats/numbered_points.hpp"

#include "context.hpp"

namespace gloam::importing {
namespace {

/// Two digits of this base, since a float holds only 24 bits.
constexpr std::size_t digit_base = 65536;

} // namespace

std::string number_as_position(std::size_t point) {
  return fmt::format("{} {} 0", point % digit_base, point / digit_base);
}

void restore_positions(Source& source, std::vector<glm::vec3> points) {
  std::vector<std::uint32_t> numbers;
  for (const glm::dvec3 digits : source.points) {
    const double number = digits.x + digits.y * digit_base;
    if (!(number >= 0.0 && number < static_cast<double>(points.size())))
      fail(ErrorKind::malformed, "a polygon uses a vertex that the file does not have");
    numbers.push_back(static_cast<std::uint32_t>(number));
  }
  renumber_points(source, numbers, std::move(points));
}

} // namespace gloam::importing
