#pragma once

#include <filesystem>
#include <string_view>

namespace gloam::test {

/// Reads `model` as glTF, poses it, stores made-up occlusion, saves it, reads that and stores
/// again. Works in `folder`; `variant` chooses the layout and the container. Throws Error if the
/// model is refused, and std::logic_error if what was saved does not read back as it was stored, or
/// differs when it is stored again.
void round_trip(std::string_view model, const std::filesystem::path& folder, std::size_t variant);

} // namespace gloam::test
