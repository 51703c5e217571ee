#pragma once

#include "rays/probing.hpp"

namespace gloam {

// Each of these fills in `pass.changed`.

/// Traces every ray: the reference that the other methods are tested against.
void retrace_everything(Pass& pass);

/// Gives the same result, but skips the rays that cannot have changed.
void retrace_exactly(Pass& pass);

/// Retraces seed rays and flood-fills from the changes found. See probing.hpp.
void retrace_by_probing(Pass& pass, const Neighbourhood& neighbourhood);

} // namespace gloam
