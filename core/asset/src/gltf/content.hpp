#pragma once

#include "gltf/reader.hpp"

#include <functional>
#include <mutex>

namespace gloam {

struct Document::Content {
  [[nodiscard]] static Content& of(Document& document) { return *document.content_; }
  [[nodiscard]] static Document wrap(std::unique_ptr<Content> content) {
    return Document(std::move(content));
  }

  std::string name{}; ///< Of the file that was read, for messages.
  gltf::File file{};
  /// Of the file without its bake, so the same before and after store().
  Character character{};
  gltf::TargetRenames renames{};
  StoreOptions store_options{};
  /// After store(), read back only if it is asked for: a bake can take gigabytes.
  mutable std::optional<Occlusion> occlusion{};
  mutable bool occlusion_is_read = true;
  mutable std::mutex occlusion_mutex{};
};

/// Decodes `content.file`, and reads all else from it.
void read_content(const WarningCallback& on_warning, Document::Content& content);

/// Runs `work`, and rethrows its exceptions as an Error prefixed with the file name.
void with_file_context(const std::string& name, const std::function<void()>& work);

} // namespace gloam
