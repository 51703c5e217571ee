#pragma once

#include <gloam/import.hpp>

#include <functional>

namespace gloam::importing {

/// Runs `import` in a child process of limited time and memory, and passes on its document, its
/// warnings and its error. If the child crashes, throws an error that names `path`.
[[nodiscard]] Document
import_in_child_process(const std::filesystem::path& path, const ImportOptions& options,
                        const std::function<Document(const ImportOptions&)>& import);

} // namespace gloam::importing
