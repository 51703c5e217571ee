// libFuzzer target for .glb and .gltf. scripts/fuzz runs it.
#include "fuzz/round_trip.hpp"
#include "fuzz/work_folder.hpp"

#include <gloam/error.hpp>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cstring>
#include <random>

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t capacity);

namespace {

using Json = nlohmann::json;

/// A walk down from the root, so that a file's few scenes are hit as often as its many accessors.
Json& pick_value(Json& root, std::mt19937& random) {
  Json* value = &root;
  while (value->is_structured() && !value->empty() && (value == &root || random() % 8 != 0))
    value = &*std::next(value->begin(), static_cast<std::ptrdiff_t>(random() % value->size()));
  return *value;
}

void mutate_json(Json& root, std::mt19937& random) {
  static const Json extremes = Json::parse(
      R"([0, 1, -1, 0.5, 255, 65535, 65536, 2147483648, 18446744073709551615, 1e38, 1e300, 5120,
          5121, 5122, 5123, 5125, 5126, null, true, "", "SCALAR", "VEC2", "VEC3", "VEC4", "MAT4",
          "STEP", "CUBICSPLINE", "weights", [], {}])");
  const Json other = pick_value(root, random);
  Json& value = pick_value(root, random);
  const auto choice = random() % 4;
  if (value.is_structured() && !value.empty() && choice == 0)
    value.erase(std::next(value.begin(), static_cast<std::ptrdiff_t>(random() % value.size())));
  else if (value.is_array() && !value.empty() && choice < 3)
    value.push_back(Json(value[random() % value.size()]));
  else if (value.is_object() && other.is_object() && choice < 3)
    value.update(other);
  else if (value.is_number_unsigned() && choice < 3)
    value = choice == 0 ? random() % 8 : value.get<std::uint64_t>() + random() % 9 - 4;
  else
    value = random() % 4 == 0 ? other : extremes[random() % extremes.size()];
}

void set_word(std::string& bytes, std::size_t offset, std::size_t value) {
  const auto word = static_cast<std::uint32_t>(value);
  std::memcpy(&bytes[offset], &word, sizeof word);
}

/// The file with one value of its JSON changed. Empty, if it has no JSON.
std::string mutate_model(std::string model, std::mt19937& random) {
  constexpr std::size_t glb_header = 20;
  const bool is_glb = model.starts_with("glTF") && model.size() > glb_header;
  const std::size_t start = is_glb ? glb_header : 0;
  auto length = static_cast<std::uint32_t>(model.size());
  if (is_glb)
    std::memcpy(&length, &model[12], sizeof length);
  Json json = Json::parse(model.substr(start, length), nullptr, false);
  if (json.is_discarded())
    return {};
  mutate_json(json, random);
  const std::string text = json.dump();
  model.replace(start, length, text);
  if (is_glb) {
    set_word(model, 8, model.size());
    set_word(model, 12, text.size());
  }
  return model;
}

} // namespace

// NOLINTBEGIN(readability-identifier-naming): libFuzzer's names.

/// Changing bytes seldom leaves JSON that parses, so most mutations change a value.
extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t capacity, unsigned seed) {
  std::mt19937 random(seed);
  const std::string model = random() % 4 == 0 ? "" : mutate_model({data, data + size}, random);
  if (model.empty() || model.size() > capacity)
    return LLVMFuzzerMutate(data, size, capacity);
  std::ranges::copy(model, data);
  return model.size();
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const gloam::test::WorkFolder folder;
  try {
    gloam::test::round_trip({reinterpret_cast<const char*>(data), size}, folder.path, size);
  } catch (const gloam::Error&) {
    return 0; // A refusal is a right answer.
  }
  return 0;
}

// NOLINTEND(readability-identifier-naming)
