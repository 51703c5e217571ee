#include "regression/baseline.hpp"

#include "json.hpp"

#include <internal/files.hpp>
#include <internal/paths.hpp>

#include <gloam/error.hpp>

#include <fmt/core.h>

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>

namespace gloam::cli {
namespace {

/// Version 2 adds layers for joints and directional values. A baseline with neither is version 1.
constexpr int baseline_version = 2;
constexpr float baseline_steps = 4096.0F; ///< Exact for the usual ray counts.
constexpr std::size_t max_baseline_bytes = std::size_t{1} << 29U;
constexpr std::size_t max_baseline_vertices = std::size_t{1} << 27U;

void expect(bool condition, const char* fault) {
  if (!condition)
    throw std::invalid_argument(fault);
}

std::string gzip(const std::string& text) {
  constexpr int gzip_window = 16 + MAX_WBITS;
  z_stream stream{};
  if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, gzip_window, MAX_MEM_LEVEL,
                   Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
  const std::unique_ptr<z_stream, decltype(&deflateEnd)> end(&stream, deflateEnd);
  std::string packed(deflateBound(&stream, text.size()), '\0');
  stream.next_in = reinterpret_cast<const Bytef*>(text.data());
  stream.avail_in = static_cast<uInt>(text.size());
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  deflate(&stream, Z_FINISH); // Cannot fail with deflateBound's room.
  packed.resize(stream.total_out);
  return packed;
}

std::string gunzip(const std::filesystem::path& path) {
  const std::unique_ptr<gzFile_s, decltype(&gzclose)> file(gzopen(path.string().c_str(), "rb"),
                                                           gzclose);
  if (!file) {
    throw Error(ErrorKind::file,
                fmt::format("cannot read {}; make the baseline with --update", path.string()));
  }
  std::string text;
  std::array<char, 65536> block{};
  for (int size = 0; (size = gzread(file.get(), block.data(), block.size())) > 0;) {
    text.append(block.data(), static_cast<std::size_t>(size));
    expect(text.size() <= max_baseline_bytes, "it unpacks to more than 512 MB");
  }
  int status = Z_OK;
  gzerror(file.get(), &status);
  expect(status == Z_OK, "it is cut short or damaged");
  return text;
}

/// Each vertex is written as the number of zeros before it, which is nearly always 0 and packs
/// well.
Json layer_json(const Layer& layer) {
  std::vector<std::uint32_t> gaps;
  std::vector<long> values;
  std::uint32_t next = 0;
  for (std::size_t entry = 0; entry < layer.vertices.size(); ++entry) {
    gaps.push_back(layer.vertices[entry] - next);
    values.push_back(std::lround(layer.values[entry] * baseline_steps));
    next = layer.vertices[entry] + 1;
  }
  return {
      {"kind", kind_text(layer.kind)}, {"name", layer.name}, {"gaps", gaps}, {"values", values}};
}

LayerKind parse_kind(const std::string& text) {
  const auto kind = std::ranges::find(layer_kinds, text);
  expect(kind != layer_kinds.end(), "a layer is of an unknown kind");
  return static_cast<LayerKind>(kind - layer_kinds.begin());
}

Layer parse_layer(const Json& json, std::size_t vertices) {
  Layer layer{parse_kind(json.at("kind")), json.at("name")};
  std::size_t next = 0;
  for (const std::size_t gap : json.at("gaps").get<std::vector<std::size_t>>()) {
    expect(gap < vertices - next, "a layer has more vertices than the meshes");
    layer.vertices.push_back(static_cast<std::uint32_t>(next + gap));
    next += gap + 1;
  }
  for (const float value : json.at("values").get<std::vector<float>>()) {
    expect(std::isfinite(value), "a value is out of range");
    layer.values.push_back(value / baseline_steps);
  }
  expect(layer.values.size() == layer.vertices.size(), "a layer has the wrong number of values");
  return layer;
}

Snapshot parse_snapshot(const Json& json) {
  const int version = json.at("gloam_baseline");
  expect(version >= 1 && version <= baseline_version, "it is from another version of gloam");
  Snapshot snapshot{json.at("rays"), json.at("settings")};
  snapshot.fitted = json.value("fitted", false);
  snapshot.has_directions = version >= 2;
  std::size_t vertices = 0;
  for (const Json& surface : json.at("surfaces")) {
    const Topology topology{surface.at("name"), surface.at("vertices"), surface.at("triangles"),
                            surface.at("checksum")};
    expect(topology.vertices <= max_baseline_vertices - vertices, "it has too many vertices");
    vertices += topology.vertices;
    snapshot.surfaces.push_back(topology);
  }
  for (const Json& layer : json.at("layers"))
    snapshot.layers.push_back(parse_layer(layer, vertices));
  return snapshot;
}

[[noreturn]] void reject_baseline(const std::filesystem::path& path, const std::exception& cause) {
  throw Error(ErrorKind::malformed,
              fmt::format("{}: not a usable baseline ({}); restore it, or remake it with --update",
                          path.string(), cause.what()));
}

} // namespace

bool is_baseline(const std::filesystem::path& path) {
  return extension_of(path) == ".baseline";
}

Snapshot read_baseline(const std::filesystem::path& path) {
  try {
    return parse_snapshot(parse_shallow_json(gunzip(path)));
  } catch (const Json::exception& error) {
    reject_baseline(path, error);
  } catch (const std::invalid_argument& error) {
    reject_baseline(path, error);
  }
}

void write_baseline(const Snapshot& snapshot, const std::filesystem::path& path) {
  const bool fits_first_version = std::ranges::all_of(
      snapshot.layers, [](const Layer& layer) { return layer.kind <= LayerKind::clip; });
  Json json = {{"gloam_baseline", fits_first_version ? 1 : baseline_version},
               {"rays", snapshot.rays},
               {"settings", snapshot.settings},
               {"surfaces", Json::array()},
               {"layers", Json::array()}};
  if (snapshot.fitted)
    json["fitted"] = true;
  for (const Topology& surface : snapshot.surfaces) {
    json["surfaces"].push_back({{"name", surface.name},
                                {"vertices", surface.vertices},
                                {"triangles", surface.triangles},
                                {"checksum", surface.checksum}});
  }
  for (const Layer& layer : snapshot.layers)
    json["layers"].push_back(layer_json(layer));
  const std::string text = json.dump(-1, ' ', true, Json::error_handler_t::replace);
  if (text.size() > max_baseline_bytes) {
    throw Error(ErrorKind::limit, fmt::format("cannot write {}: the values exceed a baseline's 512 "
                                              "MB; keep the baked file instead",
                                              path.string()));
  }
  write_file(path, gzip(text));
}

void round_as_baseline(Snapshot& snapshot) {
  for (Layer& layer : snapshot.layers)
    for (float& value : layer.values)
      value = std::round(value * baseline_steps) / baseline_steps;
}

} // namespace gloam::cli
