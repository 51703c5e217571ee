#pragma once

#include "rays/probing.hpp"

namespace gloam {

// Each of these fills in `pass.changed`.

/// Traces every ray: the plain method that the others are tested against.
void retrace_everything(Pass& pass);

/// Asks after every ray. The same result, for less.
void retrace_exactly(Pass& pass);

/// Asks only where a change is likely, and searches on from each one that it finds.
void retrace_by_probing(Pass& pass, const Neighbourhood& neighbourhood);

} // namespace gloam
