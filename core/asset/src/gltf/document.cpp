#include <gloam/document.hpp>

#include "gltf/bake.hpp"
#include "gltf/content.hpp"
#include "gltf/embedded.hpp"
#include "gltf/record.hpp"
#include "gltf/separate_targets.hpp"
#include "gltf/write.hpp"

#include <internal/edit_document.hpp>
#include <internal/files.hpp>
#include <internal/paths.hpp>

#include <fmt/core.h>

namespace gloam {

void with_file_context(const std::string& name, const std::function<void()>& work) {
  const auto failure = [&](ErrorKind kind, std::string_view cause) {
    return Error(kind, name.empty() ? std::string(cause) : fmt::format("{}: {}", name, cause));
  };
  try {
    work();
  } catch (const Error& error) {
    throw failure(error.kind(), error.what());
  } catch (const gltf::Json::exception& error) {
    throw failure(ErrorKind::malformed, fmt::format("the JSON is not glTF: {}", error.what()));
  } catch (const std::filesystem::filesystem_error& error) {
    throw failure(ErrorKind::file, error.what());
  } catch (const std::bad_alloc&) {
    throw failure(ErrorKind::limit, "there is not enough memory for it");
  }
}

void read_content(const WarningCallback& on_warning, Document::Content& content) {
  gltf::Reader baked_reader(content.file, on_warning);
  gltf::decode_meshopt(baked_reader, content.file);
  gltf::File source = content.file;
  source.decoded_accessors.clear();
  gltf::remove_bake(source);
  gltf::Reader source_reader(source, on_warning);
  content.file.decoded_accessors = gltf::decode_draco(source_reader, source);
  content.character = gltf::read_character(
      source_reader, gltf::corrected_vertices(gltf::record_of(baked_reader.root())),
      baked_reader.root(), content.renames);
  gltf::read_baked_normals(baked_reader, content.character);
  content.store_options = gltf::read_store_options(gltf::record_of(baked_reader.root()));
  content.occlusion = gltf::read_bake(baked_reader, content.character);
}

Document::Document(std::unique_ptr<Content> content) : content_(std::move(content)) {}
Document::Document(Document&& other) noexcept = default;
Document& Document::operator=(Document&& other) noexcept = default;
Document::~Document() = default;

const Character& Document::character() const {
  return content_->character;
}

const std::optional<Occlusion>& Document::occlusion() const {
  const std::scoped_lock lock(content_->occlusion_mutex);
  if (!content_->occlusion_is_read) {
    gltf::Reader reader(content_->file);
    content_->occlusion = gltf::read_bake(reader, content_->character);
    content_->occlusion_is_read = true;
  }
  return content_->occlusion;
}

const StoreOptions& Document::store_options() const {
  return content_->store_options;
}

void Document::save(const std::filesystem::path& path) const {
  gltf::save_file(content_->file, path);
}

namespace {

Document read_document(std::string name, const gltf::Bytes& bytes,
                       const std::optional<std::filesystem::path>& folder,
                       const ReadOptions& options) {
  auto content = std::make_unique<Document::Content>();
  content->name = std::move(name);
  ReadOptions named = options;
  if (options.on_warning && !content->name.empty())
    named.on_warning = [&](const std::string& warning) {
      options.on_warning(fmt::format("{}: {}", content->name, warning));
    };
  with_file_context(content->name, [&] {
    content->file = gltf::load_file(bytes, folder, named);
    read_content(named.on_warning, *content);
  });
  return Document::Content::wrap(std::move(content));
}

} // namespace

Document read_gltf(const std::filesystem::path& path, const ReadOptions& options) {
  return read_document(to_utf8(path), gltf::share(read_file(path)), folder_of(path), options);
}

Document parse_gltf(std::span<const std::byte> bytes, const ReadOptions& options) {
  const std::string_view text(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  return read_document("", gltf::share(std::string(text)), std::nullopt, options);
}

Document make_document(const Character& character) {
  validate(character);
  auto content = std::make_unique<Document::Content>();
  content->file = gltf::write_character(character);
  // Read back, so that a bake of the document and one of the saved file are the same.
  read_content({}, *content);
  return Document::Content::wrap(std::move(content));
}

void add_clips(std::span<const Clip> clips, Document& document) {
  auto& content = Document::Content::of(document);
  with_file_context(content.name, [&] {
    gltf::remove_bake(content.file);
    for (const Clip& clip : clips)
      gltf::write_clip(content.character, clip, content.file);
    read_content({}, content);
  });
}

void store(const Occlusion& occlusion, Document& document, const StoreOptions& options) {
  auto& content = Document::Content::of(document);
  with_file_context(content.name, [&] {
    gltf::File file = content.file; // A failure leaves the document as it was.
    gltf::remove_bake(file);
    gltf::write_separate_targets(content.renames, file);
    gltf::write_bake(content.character, occlusion, options, file);
    content.file = std::move(file);
  });
  content.store_options = options;
  content.occlusion.reset();
  content.occlusion_is_read = false;
}

} // namespace gloam
