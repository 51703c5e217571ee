#include "regression/baseline.hpp"

#include "json.hpp"

#include <internal/files.hpp>
#include <internal/paths.hpp>
#include <program/text.hpp>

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

/// Version 2 adds layers for joints and directional values, and version 3 fingerprints and poses.
constexpr int baseline_version = 3;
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

Json vector_json(const glm::dvec3& vector) {
  return {vector.x, vector.y, vector.z};
}

glm::dvec3 parse_vector(const Json& json) {
  return {json.at(0).get<double>(), json.at(1).get<double>(), json.at(2).get<double>()};
}

/// With a float's own digits, and not those of the double that holds it.
Json projections_json(const Projections& projections) {
  Json json = Json::array();
  for (const float number : projections)
    json.push_back(program::parse_number(fmt::format("{}", number), "a fingerprint"));
  return json;
}

Projections parse_projections(const Json& json) {
  Projections projections = json;
  expect(std::ranges::all_of(projections, [](float one) { return std::isfinite(one); }),
         "a fingerprint is out of range");
  return projections;
}

Json fingerprint_json(const Fingerprint& print) {
  Json json = {{"centre", vector_json(print.centre)},
               {"radius", print.radius},
               {"shape", projections_json(print.shape)},
               {"normals", projections_json(print.normals)},
               {"transparency", projections_json(print.transparency)},
               {"targets", Json::object()},
               {"joints", Json::object()}};
  for (const auto& [name, displacements] : print.targets)
    json["targets"][name] = projections_json(displacements);
  for (const auto& [name, joint] : print.joints)
    json["joints"][name] = {{"position", vector_json(joint.position)},
                            {"weights", projections_json(joint.weights)}};
  return json;
}

Fingerprint parse_fingerprint(const Json& json) {
  Fingerprint print{parse_vector(json.at("centre")), json.at("radius"),
                    parse_projections(json.at("shape")), parse_projections(json.at("normals")),
                    parse_projections(json.at("transparency"))};
  for (const auto& [name, displacements] : json.at("targets").items())
    print.targets[name] = parse_projections(displacements);
  for (const auto& [name, joint] : json.at("joints").items())
    print.joints[name] = {parse_vector(joint.at("position")),
                          parse_projections(joint.at("weights"))};
  return print;
}

Json layer_pose_json(const PoseRequest& pose) {
  Json json = Json::object();
  for (const auto& [target, weight] : pose.weights)
    json["weights"].push_back(Json::array({target, weight}));
  if (pose.clip)
    json.update({{"clip", *pose.clip}, {"time", pose.time}});
  if (!pose.hidden.empty())
    json["hidden"] = pose.hidden;
  for (const auto& [joint, degrees] : pose.joints)
    json["joints"].push_back(Json::array({joint, vector_json(degrees)}));
  return json;
}

PoseRequest parse_pose(const Json& json) {
  PoseRequest pose{.time = json.value("time", 0.0), .hidden = json.value("hidden", Globs())};
  if (json.contains("clip"))
    pose.clip = json["clip"].get<std::string>();
  for (const Json& weight : json.value("weights", Json::array())) {
    pose.weights.push_back({weight.at(0), weight.at(1)});
    expect(std::abs(pose.weights.back().weight) <= 1e6F, "a weight is out of range");
  }
  for (const Json& joint : json.value("joints", Json::array()))
    pose.joints.push_back({joint.at(0), parse_vector(joint.at(1))});
  return pose;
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
  Json json = {{"kind", kind_text(layer.kind)}, {"name", layer.name}};
  if (layer.pose)
    json["pose"] = layer_pose_json(*layer.pose);
  json.update({{"gaps", gaps}, {"values", values}});
  return json;
}

LayerKind parse_kind(const std::string& text) {
  const auto kind = std::ranges::find(layer_kinds, text);
  expect(kind != layer_kinds.end(), "a layer is of an unknown kind");
  return static_cast<LayerKind>(kind - layer_kinds.begin());
}

Layer parse_layer(const Json& json, std::size_t vertices) {
  Layer layer{parse_kind(json.at("kind")), json.at("name")};
  if (json.contains("pose"))
    layer.pose = parse_pose(json["pose"]);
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
  snapshot.has_fingerprints = version >= 3;
  if (json.contains("scene"))
    snapshot.scene = json["scene"].get<std::string>();
  std::size_t vertices = 0;
  for (const Json& surface : json.at("surfaces")) {
    SurfaceRecord record{surface.at("name"), surface.at("vertices"), surface.at("triangles"),
                         surface.at("checksum")};
    expect(record.vertices <= max_baseline_vertices - vertices, "it has too many vertices");
    vertices += record.vertices;
    if (snapshot.has_fingerprints)
      record.fingerprint = parse_fingerprint(surface.at("fingerprint"));
    snapshot.surfaces.push_back(std::move(record));
  }
  for (const Json& layer : json.at("layers"))
    snapshot.layers.push_back(parse_layer(layer, vertices));
  for (const Json& map : json.value("maps", Json::array())) {
    const MapRecord& record = snapshot.maps.emplace_back(
        MapRecord{map.at("material"), map.at("cells").get<std::vector<std::uint8_t>>()});
    expect(record.cells.empty() || record.cells.size() == std::size_t{map_cells} * map_cells,
           "a map has the wrong number of cells");
  }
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
  // Only a copy of an older baseline lacks anything.
  const int version = snapshot.has_fingerprints ? baseline_version
                      : snapshot.has_directions ? 2
                                                : 1;
  Json json = {{"gloam_baseline", version},
               {"rays", snapshot.rays},
               {"settings", snapshot.settings},
               {"surfaces", Json::array()},
               {"layers", Json::array()}};
  if (snapshot.fitted)
    json["fitted"] = true;
  if (snapshot.scene)
    json["scene"] = *snapshot.scene;
  for (const SurfaceRecord& surface : snapshot.surfaces) {
    json["surfaces"].push_back({{"name", surface.name},
                                {"vertices", surface.vertices},
                                {"triangles", surface.triangles},
                                {"checksum", surface.checksum}});
    if (snapshot.has_fingerprints)
      json["surfaces"].back()["fingerprint"] = fingerprint_json(surface.fingerprint);
  }
  for (const Layer& layer : snapshot.layers)
    json["layers"].push_back(layer_json(layer));
  for (const MapRecord& map : snapshot.maps)
    json["maps"].push_back({{"material", map.material}, {"cells", map.cells}});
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
