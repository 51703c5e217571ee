// Serialises JSON, buffers and linked images as one file.
#include "gltf/file.hpp"
#include "gltf/record.hpp"
#include "gltf/uri.hpp"

#include <internal/files.hpp>
#include <internal/paths.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <limits>

namespace gloam::gltf {
namespace {

constexpr std::string_view zero_padding{"\0\0\0\0\0\0\0", 7};

/// One buffer, as the pieces that it is written from.
struct PackedBuffer {
  std::vector<std::string_view> pieces{};
  std::uint64_t size = 0;

  void append(std::string_view piece) {
    pieces.push_back(piece);
    size += piece.size();
  }
};

/// Inserts a view before the bake's views, which stay last so that a rebake can replace them.
std::size_t insert_view(Json view, Json& json) {
  Json& views = json["bufferViews"];
  views.push_back(std::move(view));
  std::size_t index = views.size() - 1;
  for (; index > 0 && is_added(Field(views[index - 1])); --index)
    std::swap(views[index - 1], views[index]);
  const auto renumber = [&](Json& reference) {
    if (reference >= index)
      reference = reference.get<std::size_t>() + 1;
  };
  for (Json& accessor : items_of(json, "accessors"))
    for_each_view_reference(accessor, renumber);
  for (Json& image : items_of(json, "images"))
    for_each_view_reference(image, renumber);
  if (const Field embedded = record_of(Field(json))["bufferView"];
      embedded && embedded.json().is_number())
    renumber(edit_record(json)["bufferView"]);
  return index;
}

void place_images(const File& file, const std::filesystem::path& folder, bool embed, Json& json) {
  for (const auto& [index, link] : file.images) {
    Json& image = json["images"][index];
    if (link.path.empty())
      continue;
    if (embed && link.buffer && !file.buffers[*link.buffer].data.empty()) {
      const std::string_view bytes = file.buffers[*link.buffer].data;
      image["bufferView"] =
          insert_view({{"buffer", *link.buffer}, {"byteLength", bytes.size()}}, json);
      image.emplace("mimeType", sniff_mime_type(bytes));
      image.erase("uri");
    } else {
      std::error_code ignored;
      const auto relative = std::filesystem::proximate(link.path.parent_path(), folder, ignored);
      image["uri"] = percent_encode(to_utf8((relative / link.path.filename()).lexically_normal()));
    }
  }
}

/// Buffer views, and their extensions that name a range of a buffer as meshopt's does.
std::vector<Json*> find_ranges(Json& json) {
  std::vector<Json*> ranges;
  for (Json& view : items_of(json, "bufferViews")) {
    ranges.push_back(&view);
    if (view.contains("extensions"))
      for (Json& extension : view["extensions"])
        if (extension.contains("buffer") && extension.contains("byteLength"))
          ranges.push_back(&extension);
  }
  return ranges;
}

/// Ranges keep their order, their overlaps and their alignment; bytes in none are left out.
void pack_ranges(const File& file, std::vector<Json*>& ranges, PackedBuffer& packed) {
  constexpr std::uint64_t alignment = 8;
  const auto offset_of = [](const Json* range) { return Field(*range)["byteOffset"].integer(0); };
  std::ranges::sort(ranges, {}, offset_of);
  std::uint64_t packed_to = 0; // In the source buffer.
  for (Json* range : ranges) {
    const std::string_view bytes = range_bytes(file, Field(*range));
    const std::uint64_t offset = offset_of(range);
    if (offset >= packed_to) {
      packed.append(zero_padding.substr(0, (offset - packed.size) % alignment));
      packed_to = offset;
    }
    const std::uint64_t shared = packed_to - offset;
    (*range)["buffer"] = 0;
    if (packed.size > shared || range->contains("byteOffset"))
      (*range)["byteOffset"] = packed.size - shared;
    if (bytes.size() > shared) {
      packed.append(bytes.substr(shared));
      packed_to = offset + bytes.size();
    }
  }
}

/// Joins all buffers that have data into buffer 0. meshopt's fallback buffers follow.
PackedBuffer pack_buffers(const File& file, Json& json) {
  std::map<std::uint64_t, std::vector<Json*>> ranges;
  for (Json* range : find_ranges(json))
    ranges[Field(*range)["buffer"].integer()].push_back(range);
  const Field old_buffers = Field(file.json)["buffers"];
  Json buffers = Json::array({old_buffers.at(0) ? old_buffers.at(0).json() : Json::object()});
  PackedBuffer packed;
  for (auto& [buffer, its_ranges] : ranges) {
    if (buffer >= old_buffers.size() || file.buffers[buffer].owner) {
      pack_ranges(file, its_ranges, packed);
      continue;
    }
    for (Json* range : its_ranges)
      (*range)["buffer"] = buffers.size();
    buffers.push_back(old_buffers.at(buffer).json());
  }
  packed.append(zero_padding.substr(0, packed.size == 0 ? 4 : -packed.size % 4));
  buffers[0]["byteLength"] = packed.size;
  buffers[0].erase("uri");
  for (const std::string_view name : meshopt_extensions)
    erase_extension(buffers[0], name); // It would mark the buffer as a fallback.
  json["buffers"] = std::move(buffers);
  return packed;
}

std::string word_bytes(std::uint64_t value) {
  const auto word = static_cast<std::uint32_t>(value);
  return {reinterpret_cast<const char*>(&word), sizeof word};
}

std::string dump_json(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

void save_glb(const Json& json, PackedBuffer packed, std::string_view other_chunks,
              const std::filesystem::path& path) {
  std::string text = dump_json(json, -1);
  text.append(-text.size() % 4, ' ');
  const std::uint64_t total = 12 + 8 + text.size() + 8 + packed.size + other_chunks.size();
  if (total > std::numeric_limits<std::uint32_t>::max())
    throw Error(ErrorKind::limit,
                fmt::format("{}: {} bytes are over binary glTF's limit of 4 GiB; split the model",
                            to_utf8(path), total));
  const std::string before_json =
      fmt::format("{}{}{}{}{}", glb_magic, word_bytes(2), word_bytes(total),
                  word_bytes(text.size()), glb_json_chunk);
  const std::string before_binary = word_bytes(packed.size).append(glb_binary_chunk);
  packed.pieces.insert(packed.pieces.begin(), {before_json, text, before_binary});
  packed.pieces.push_back(other_chunks);
  write_file(path, packed.pieces);
}

} // namespace

void save_file(const File& file, const std::filesystem::path& path) {
  const bool binary = extension_of(path) != ".gltf";
  Json json = file.json;
  place_images(file, folder_of(path), binary, json);
  PackedBuffer packed = pack_buffers(file, json);
  if (binary) {
    save_glb(json, std::move(packed), file.other_chunks, path);
    return;
  }
  // A .bin beside it could not be replaced in the same step, and may be another model's.
  json["buffers"][0]["uri"] = encode_data_uri(packed.pieces);
  write_file(path, dump_json(json, 2) + '\n');
}

} // namespace gloam::gltf
