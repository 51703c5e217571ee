#include "model.hpp"

#include <cstring>

namespace gloam::test {
namespace {

template <class Number>
Number number_at(const std::string& bytes, std::size_t offset) {
  Number number{};
  std::memcpy(&number, &bytes.at(offset), sizeof number);
  return number;
}

std::string chunk(std::string_view type, std::string bytes, char padding) {
  bytes.append(-bytes.size() % 4, padding);
  return Model::raw_bytes(std::vector{std::uint32_t(bytes.size())}).append(type) + bytes;
}

} // namespace

Model Model::from_glb(const std::filesystem::path& path) {
  const std::string bytes = read_bytes(path);
  const auto length = number_at<std::uint32_t>(bytes, 12);
  return {parse(bytes.substr(20, length)), bytes.substr(28 + length)};
}

std::string Model::glb() const {
  const std::string chunks = chunk("JSON", json.dump(), ' ') + chunk({"BIN\0", 4}, binary, '\0');
  return "glTF" + raw_bytes(std::vector{2U, std::uint32_t(12 + chunks.size())}) + chunks;
}

std::size_t Model::add_view(std::string_view bytes) {
  binary.append(-binary.size() % 4, '\0');
  json["bufferViews"].push_back(
      {{"buffer", 0}, {"byteOffset", binary.size()}, {"byteLength", bytes.size()}});
  binary += bytes;
  json["buffers"][0]["byteLength"] = binary.size();
  return json["bufferViews"].size() - 1;
}

std::size_t Model::add_accessor(std::size_t view, int component_type, const char* type,
                                std::size_t count) {
  json["accessors"].push_back(
      {{"bufferView", view}, {"componentType", component_type}, {"type", type}, {"count", count}});
  return json["accessors"].size() - 1;
}

void Model::add_triangle(const std::string& name, const std::vector<std::string>& targets) {
  const std::size_t mesh = json["meshes"].size();
  json["meshes"][mesh]["name"] = name;
  attributes(mesh)["POSITION"] = add("VEC3", Floats{0, 0, 0, 1, 0, 0, 0, 1, 0});
  attributes(mesh)["NORMAL"] = add("VEC3", Floats{0, 0, 1, 0, 0, 1, 0, 0, 1});
  float lift = 0.0F;
  for (const std::string& target : targets) {
    const std::size_t deltas = add("VEC3", Floats{0, 0, ++lift, 0, 0, 0, 0, 0, 0});
    primitive(mesh)["targets"].push_back({{"POSITION", deltas}});
    if (!target.empty())
      json["meshes"][mesh]["extras"]["targetNames"].push_back(target);
  }
  json["scenes"][0]["nodes"].push_back(json["nodes"].size());
  json["nodes"].push_back({{"mesh", mesh}});
}

void Model::add_weight_keys(std::size_t node, const char* interpolation, const Floats& times,
                            const Floats& values) {
  Json& animation = json["animations"][0];
  animation["name"] = "talk";
  const std::size_t sampler = animation["samplers"].size();
  animation["channels"].push_back(
      {{"sampler", sampler}, {"target", {{"node", node}, {"path", "weights"}}}});
  animation["samplers"].push_back({{"input", add("SCALAR", times)},
                                   {"output", add("SCALAR", values)},
                                   {"interpolation", interpolation}});
}

Floats Model::floats(std::size_t index) const {
  const auto view_of = [&](const Json& source) {
    return json.at("bufferViews").at(source.at("bufferView").get<std::size_t>());
  };
  const auto start_of = [&](const Json& source) {
    return std::size_t{view_of(source).value("byteOffset", 0U)} + source.value("byteOffset", 0U);
  };
  const Json& source = json.at("accessors").at(index);
  const std::string type = source.at("type");
  const std::size_t width = type[0] == 'V' ? type[3] - '0' : 1;
  Floats numbers(width * source.at("count").get<std::size_t>());
  if (source.contains("bufferView")) {
    const std::size_t start = start_of(source);
    const std::size_t stride = view_of(source).value("byteStride", 4 * width);
    for (std::size_t row = 0; row < numbers.size() / width; ++row)
      std::memcpy(&numbers[row * width], &binary.at(start + row * stride), 4 * width);
  }
  if (source.contains("sparse")) {
    const Json& sparse = source.at("sparse");
    const std::size_t indices = start_of(sparse.at("indices"));
    const std::size_t values = start_of(sparse.at("values"));
    const bool is_wide = sparse.at("indices").at("componentType") == 5125;
    for (std::size_t row = 0, count = sparse.at("count"); row < count; ++row) {
      const std::size_t element = is_wide ? number_at<std::uint32_t>(binary, indices + 4 * row)
                                          : number_at<std::uint16_t>(binary, indices + 2 * row);
      std::memcpy(&numbers.at(element * width), &binary.at(values + 4 * width * row), 4 * width);
    }
  }
  return numbers;
}

Model triangle_model(const std::vector<std::string>& targets) {
  Model model;
  model.add_triangle("face", targets);
  return model;
}

Model without_extension(Model model) {
  std::string text = model.json.dump();
  for (std::size_t at = text.find("GLOAM_"); at != std::string::npos; at = text.find("GLOAM_"))
    text.replace(at, 5, "OTHER");
  model.json = parse(text);
  return model;
}

Occlusion patterned_occlusion(const Character& character) {
  Occlusion occlusion{.settings = BakeSettings{}};
  for (const Surface& surface : surfaces_of(character)) {
    SurfaceOcclusion values;
    for (const glm::vec3& normal : primitive_of(character, surface).normals)
      values.rest.emplace_back(
          normal, static_cast<float>((1 + values.rest.size() + occlusion.surfaces.size()) % 9) / 8);
    for (std::size_t target = 0; target < character.targets.size(); ++target)
      values.targets.push_back({target, {1}, {{0, 0, 0, -static_cast<float>(1 + target) / 16}}});
    occlusion.surfaces.push_back(values);
  }
  return occlusion;
}

bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

testing::AssertionResult refuses(const std::function<void()>& work, ErrorKind kind,
                                 std::string_view cause) {
  try {
    work();
  } catch (const Error& error) {
    return testing::AssertionResult(error.kind() == kind && contains(error.what(), cause))
           << "kind " << static_cast<int>(error.kind()) << ": " << error.what();
  }
  return testing::AssertionFailure() << "nothing was thrown";
}

Document GltfTest::read_path(const std::filesystem::path& path, bool allow_outside) {
  return read_gltf(path,
                   {allow_outside, [&](const std::string& text) { warnings += text + '\n'; }});
}

Document GltfTest::read_text(std::string_view bytes) {
  write_bytes(folder / "model.glb", bytes);
  return read_path(folder / "model.glb");
}

Primitive GltfTest::first_primitive(const Model& model) {
  return read(model).character().meshes.at(0).primitives.at(0);
}

Model GltfTest::saved(const Document& document) {
  document.save(folder / "saved.glb");
  return Model::from_glb(folder / "saved.glb");
}

Model GltfTest::baked(const Model& model, const StoreOptions& options) {
  Document document = read(model);
  store(patterned_occlusion(document.character()), document, options);
  return saved(document);
}

testing::AssertionResult GltfTest::is_refused(const Model& model, std::string_view cause,
                                              ErrorKind kind) {
  return refuses([&] { static_cast<void>(read(model)); }, kind, cause);
}

} // namespace gloam::test
