#pragma once

#include <gloam/contact_kernels.h>
#include <gloam/corrections.hpp>
#include <gloam/pose.hpp>

// ContactShadows keeps the kernels' records as bytes, so that they stay out of the public headers.
namespace gloam {

/// Points into `contacts`.
[[nodiscard]] gloam_contacts view_of(const ContactShadows& contacts);

/// The memory that the kernels work in, with each bone's local transform in `pose`.
[[nodiscard]] std::vector<float> contact_work(const ContactShadows& contacts,
                                              std::span<const JointInput> joints, const Pose& pose);

} // namespace gloam
