// Parses a file into its JSON, buffers and linked images.
#include "gltf/bake.hpp"
#include "gltf/file.hpp"
#include "gltf/limits.hpp"
#include "gltf/uri.hpp"

#include <internal/files.hpp>
#include <internal/paths.hpp>
#include <internal/text.hpp>

#include <fmt/core.h>

#include <cstring>

namespace gloam::gltf {
namespace {

struct Chunks {
  std::string_view json{};
  std::optional<std::string_view> binary{};
  std::string others{};
};

std::uint32_t word_at(std::string_view bytes, std::size_t offset) {
  std::uint32_t word = 0;
  std::memcpy(&word, bytes.data() + offset, sizeof word);
  return word;
}

Error truncation(std::size_t size, std::uint64_t needed) {
  return {ErrorKind::malformed,
          fmt::format("the file is truncated: it has {} bytes of {}; copy or export it again", size,
                      needed)};
}

Chunks split_glb(std::string_view bytes) {
  constexpr std::size_t header = 12;
  constexpr std::size_t chunk_header = 8;
  if (bytes.size() < header)
    throw truncation(bytes.size(), header);
  if (const std::uint32_t version = word_at(bytes, 4); version != 2)
    throw Error(ErrorKind::unsupported,
                fmt::format("this is binary glTF version {}; export it as glTF 2.0", version));
  if (bytes.size() < word_at(bytes, 8))
    throw truncation(bytes.size(), word_at(bytes, 8));
  bytes = bytes.substr(0, word_at(bytes, 8));
  Chunks chunks;
  for (std::uint64_t start = header; start + chunk_header <= bytes.size();) {
    const std::uint64_t length = word_at(bytes, start);
    const std::string_view type = bytes.substr(start + 4, 4);
    start += chunk_header;
    if (start + length > bytes.size())
      throw truncation(bytes.size(), start + length);
    if (type == glb_json_chunk && chunks.json.empty())
      chunks.json = bytes.substr(start, length);
    else if (type == glb_binary_chunk && !chunks.binary)
      chunks.binary = bytes.substr(start, length);
    else if (type != glb_json_chunk && type != glb_binary_chunk && length > 0)
      chunks.others += bytes.substr(start - chunk_header, chunk_header + length);
    start += length;
  }
  if (chunks.json.empty())
    throw Error(ErrorKind::malformed, "the file has no JSON chunk; export it again");
  return chunks;
}

/// Runs before parsing: parsed JSON is many times larger than its text, and is copied recursively.
void check_json_limits(std::string_view text) {
  std::int64_t depth = 0;
  std::uint64_t values = 0;
  bool quoted = false;
  for (std::size_t index = 0; index < text.size(); ++index) {
    const char letter = text[index];
    if (letter == '"')
      quoted = !quoted;
    else if (quoted)
      index += letter == '\\' ? 1 : 0;
    else if (letter == ']' || letter == '}')
      --depth;
    else if ((letter == '[' || letter == '{') && ++depth > max_json_depth)
      throw Error(ErrorKind::limit,
                  fmt::format("the JSON is nested deeper than the limit of {}", max_json_depth));
    else if ((letter == '[' || letter == '{' || letter == ',') && ++values > max_json_values)
      throw Error(ErrorKind::limit,
                  fmt::format("the JSON has more values than the limit of {}", max_json_values));
  }
}

Json parse_json(std::string_view bytes, const WarningCallback& on_warning) {
  if (bytes.empty())
    throw Error(ErrorKind::malformed, "the file is empty; copy or export it again");
  if (bytes.starts_with("version https://git-lfs"))
    throw Error(ErrorKind::malformed, "this is a Git LFS pointer, not the model; run git lfs pull");
  std::string guess; // The encoding warning, deferred until the file is known to be JSON.
  std::string text = decode_text(bytes, [&](const std::string& warning) { guess = warning; });
  // Some pad the JSON chunk with zeros, and DOS ended a text with 0x1A.
  text.erase(text.find_last_not_of(std::string_view("\0\x1A", 2)) + 1);
  if (const std::size_t start = text.find_first_not_of(" \t\r\n");
      start == std::string::npos || text[start] != '{')
    throw Error(ErrorKind::malformed, "this is not glTF: it opens with neither \"glTF\" nor JSON");
  if (!guess.empty() && on_warning)
    on_warning(guess);
  check_json_limits(text);
  try {
    return Json::parse(text);
  } catch (const Json::exception& error) {
    const std::string_view cause = error.what(); // After a tag in brackets; may quote a whole URI.
    throw Error(ErrorKind::malformed, fmt::format("the JSON is damaged or truncated: {:.200}",
                                                  cause.substr(cause.find(' ') + 1)));
  }
}

/// Reads what URIs name, each file once.
class Links {
public:
  Links(std::optional<std::filesystem::path> folder, const ReadOptions& options)
      : folder_(std::move(folder)), allow_outside_(options.allow_outside_files),
        texture_folders_(options.texture_folders) {}

  /// Sets `path` if the URI names a file that exists, even where reading it then fails.
  Bytes read(const Field& field, std::filesystem::path& path) {
    const std::string uri = field.text();
    if (is_data_uri(uri)) {
      std::optional<std::string> bytes = decode_data_uri(uri);
      if (!bytes)
        field.fail("is a damaged data URI");
      return share(std::move(*bytes));
    }
    path = locate(field, uri);
    if (!allow_outside_ && !is_inside(*folder_, path))
      field.fail(fmt::format("names \"{}\", which is outside the model's folder; move it there or "
                             "pass --allow-outside-files",
                             uri),
                 ErrorKind::file);
    return read_once(path);
  }

  /// The same, but falls back on the texture folders.
  Bytes read_image(const Field& field, std::filesystem::path& path) {
    try {
      return read(field, path);
    } catch (const Error&) {
      if (const std::string uri = field.text(); folder_ && !is_data_uri(uri))
        for (const std::string& reference : {percent_decode(uri), uri})
          if (const auto found = find_texture(*folder_, reference, texture_folders_))
            return read_once(path = *found);
      throw;
    }
  }

private:
  Bytes read_once(const std::filesystem::path& path) {
    Bytes& bytes = files_[std::filesystem::weakly_canonical(path)];
    if (!bytes.owner)
      bytes = share(read_file(path));
    return bytes;
  }

  [[nodiscard]] std::filesystem::path locate(const Field& field, const std::string& uri) const {
    if (!folder_)
      field.fail(fmt::format("names the file \"{:.300}\", but the model was read from memory; "
                             "embed it, or use read_gltf",
                             uri),
                 ErrorKind::file);
    // Some exporters do not encode, so that "100%25.png" may be the literal file name.
    for (const std::string& reference : {percent_decode(uri), uri})
      if (const auto path = find_file(*folder_, reference))
        return *path;
    field.fail(fmt::format("names \"{:.300}\", which {}; put the file beside the model", uri,
                           is_remote(uri) ? "is on the network, where gloam never goes"
                                          : "cannot be found"),
               ErrorKind::file);
  }

  std::optional<std::filesystem::path> folder_;
  bool allow_outside_;
  std::vector<std::filesystem::path> texture_folders_;
  std::map<std::filesystem::path, Bytes> files_;
};

Bytes load_buffer(const Field& buffer, Bytes embedded, Links& links) {
  std::filesystem::path path;
  Bytes bytes = buffer["uri"] ? links.read(buffer["uri"], path) : std::move(embedded);
  const std::uint64_t length = buffer["byteLength"].integer();
  if (bytes.owner && bytes.data.size() < length)
    buffer.fail(fmt::format("is truncated: {} has {} bytes of {}; copy or export it again",
                            path.empty() ? "it" : to_utf8(path.filename()), bytes.data.size(),
                            length));
  bytes.data = bytes.data.substr(0, length);
  return bytes;
}

void load_image(std::size_t index, Links& links, const WarningCallback& on_warning, File& file) {
  const Field image = Field(file.json)["images"].at(index);
  if (!image["uri"] || image["bufferView"])
    return;
  LinkedImage link;
  try {
    file.buffers.push_back(links.read_image(image["uri"], link.path));
    link.buffer = file.buffers.size() - 1;
  } catch (const Error& error) {
    if (on_warning)
      on_warning(fmt::format("going on without an image: {}", error.what()));
  }
  file.images[index] = link;
}

void check_version(const Field& asset) {
  if (!asset)
    throw Error(ErrorKind::malformed, "this is JSON but not glTF: it has no \"asset\"");
  const std::string version = asset["minVersion"].text(asset["version"].text());
  if (asset["minVersion"] ? version != "2.0" : !version.starts_with('2'))
    throw Error(ErrorKind::unsupported,
                fmt::format("this is glTF {}; export it as glTF 2.0", version));
}

} // namespace

File load_file(const Bytes& bytes, const std::optional<std::filesystem::path>& folder,
               const ReadOptions& options) {
  const Chunks chunks =
      bytes.data.starts_with(glb_magic) ? split_glb(bytes.data) : Chunks{.json = bytes.data};
  File file{.json = parse_json(chunks.json, options.on_warning), .other_chunks = chunks.others};
  const Field root(file.json);
  check_version(root["asset"]);
  check_format_version(file);
  repair_exporter_errors(file.json, options.on_warning);
  Links links(folder, options);
  for (const Field& buffer : root["buffers"].items()) {
    const bool embedded = file.buffers.empty() && chunks.binary;
    file.buffers.push_back(
        load_buffer(buffer, embedded ? Bytes{bytes.owner, *chunks.binary} : Bytes{}, links));
  }
  check_references(file);
  for (std::size_t index = 0; index < root["images"].size(); ++index)
    load_image(index, links, options.on_warning, file);
  return file;
}

} // namespace gloam::gltf
