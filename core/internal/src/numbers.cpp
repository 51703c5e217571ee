#include <internal/numbers.hpp>

#ifndef __cpp_lib_to_chars
#include <cerrno>
#include <clocale>
#include <cmath>
#include <cstdlib>
#include <string>
#if __has_include(<xlocale.h>)
#include <xlocale.h>
#endif

namespace gloam {

template <>
std::optional<double> parse_exactly(std::string_view text) {
  // strtod would also take leading blanks, a plus and hexadecimal.
  if (text.empty() || text.front() <= '+' || text.find_first_of("xX") != std::string_view::npos)
    return std::nullopt;
  static const locale_t classic = newlocale(LC_ALL_MASK, "C", nullptr);
  const std::string terminated(text);
  char* stop = nullptr;
  errno = 0;
  const double value = strtod_l(terminated.c_str(), &stop, classic);
  const bool out_of_range = errno == ERANGE && (value == 0.0 || std::isinf(value));
  return !out_of_range && stop == terminated.c_str() + text.size() ? std::optional(value)
                                                                   : std::nullopt;
}

} // namespace gloam
#endif
