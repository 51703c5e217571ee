// libFuzzer target for FBX, OBJ and MTL, COLLADA, PLY, PMX and STL. `scripts/fuzz import` runs it.
#include "work_folder.hpp"

#include <internal/files.hpp>

#include <gloam/import.hpp>

#include <algorithm>
#include <array>
#include <random>

namespace {

std::string_view extension_for(std::string_view model) {
  if (model.starts_with("Kaydara") || model.starts_with(';'))
    return ".fbx";
  if (model.starts_with('<'))
    return ".dae";
  if (model.starts_with("PMX"))
    return ".pmx";
  if (model.starts_with("ply"))
    return ".ply";
  return model.starts_with("solid") ? ".stl" : ".obj";
}

/// The text with one number changed, one line dropped or one line doubled.
std::string mutate_text(std::string text, std::mt19937& random) {
  constexpr std::array extremes{"0",   "1",     "2",          "3",    "-1", "7",
                                "0.5", "65536", "2000000000", "1e38", "nan"};
  const std::size_t start = text.find_first_of("0123456789", random() % text.size());
  if (start == std::string::npos)
    return {};
  const std::size_t line = text.rfind('\n', start) + 1;
  const std::string whole_line = text.substr(line, text.find('\n', start) + 1 - line);
  switch (random() % 4) {
  case 0:
    return text.erase(line, whole_line.size());
  case 1:
    return text.insert(line, whole_line);
  default:
    return text.replace(start, text.find_first_not_of("0123456789.", start) - start,
                        extremes.at(random() % extremes.size()));
  }
}

} // namespace

// NOLINTBEGIN(readability-identifier-naming): libFuzzer's  names.

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t capacity);

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t capacity, unsigned seed) {
  std::mt19937 random(seed);
  const bool is_text = size > 0 && std::count(data, data + size, 0) == 0;
  const std::string model =
      is_text && random() % 2 == 0 ? mutate_text({data, data + size}, random) : "";
  if (model.empty() || model.size() > capacity)
    return LLVMFuzzerMutate(data, size, capacity);
  std::ranges::copy(model, data);
  return model.size();
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const gloam::test::WorkFolder folder;
  const std::string_view model(reinterpret_cast<const char*>(data), size);
  const std::filesystem::path path =
      (folder.path / "input").replace_extension(extension_for(model));
  gloam::write_file(path, model);
  gloam::ImportOptions options;
  if (size % 4 == 0)
    options.targets = {{path}};
  try {
    // An OBJ input that says `mtllib input.obj` is its own material library.
    static_cast<void>(gloam::import_file(path, options));
  } catch (const gloam::Error&) {
    return 0; // A refusal is a right answer.
  }
  return 0;
}

// NOLINTEND(readability-identifier-naming)
