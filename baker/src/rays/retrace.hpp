#pragma once

#include "rays/probing.hpp"

namespace gloam {

/// The unoccluded rays in the frames of a clip before and after a pose.
struct RaysAround {
  const RayBits& before;
  const RayBits& after;
  std::uint32_t seed_spacing = 1; ///< One ray in this many is a seed.
  std::uint64_t seed = 0;         ///< Chooses which.
};

// Each of these fills in `pass.changed`.

/// Traces every ray: the reference that the other methods are tested against.
void retrace_everything(Pass& pass);

/// Gives the same result, but skips the rays that cannot have changed.
void retrace_exactly(Pass& pass);

/// Retraces seed rays and flood-fills from the changes found. See probing.hpp.
void retrace_by_probing(Pass& pass, const Neighbourhood& neighbourhood);

/// Retraces the rays on which two frames disagree. The others are taken to be the same in between,
/// unless a flood fill from seed rays finds otherwise. `pass` starts from the frame before.
void retrace_between(Pass& pass, const Neighbourhood& neighbourhood, const RaysAround& around);

} // namespace gloam
