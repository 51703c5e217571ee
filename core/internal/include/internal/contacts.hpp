#pragma once

#include <gloam/contact_kernels.h>
#include <gloam/corrections.hpp>
#include <gloam/pose.hpp>

// ContactShadows keeps the kernels' records as bytes, so that they stay out of the public headers.
namespace gloam {

/// Points into `contacts`.
[[nodiscard]] gloam_contacts view_of(const ContactShadows& contacts);

/// Runs gloam_add_contacts in `pose`. Either span may be empty.
void add_contacts(const ContactShadows& contacts, const Corrections& corrections, const Pose& pose,
                  std::span<float> values, std::span<float> shadows);

} // namespace gloam
