#pragma once

#include "rays/inquiry.hpp"

namespace gloam {

/// How sites lie among each other.
struct Neighbourhood {
  Lists neighbours;           ///< Of each site.
  std::vector<float> spacing; ///< How far each site is from its neighbours.
};

/// Each of these fills in `pass.changed` and returns the number of rays that it traced.

/// Traces every ray: the plain method that the others are tested against.
std::uint64_t retrace_everything(Pass& pass);

/// Asks after every ray. The same result, for less.
std::uint64_t retrace_exactly(Pass& pass);

/// Asks only where a change is likely, and widens the search wherever it finds one.
std::uint64_t retrace_by_probing(Pass& pass, const Neighbourhood& neighbourhood);

} // namespace gloam
