#pragma once

#include <gloam/import.hpp>

#include <span>

namespace gloam::importing {

/// One file, with a name, for each target. Throws if a name is given twice or is among `taken`.
[[nodiscard]] std::vector<TargetFile> list_target_files(std::span<const TargetFile> requests,
                                                        const std::filesystem::path& base,
                                                        std::vector<std::string> taken);

} // namespace gloam::importing
