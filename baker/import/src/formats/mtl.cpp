#include "formats/mtl.hpp"

#include "tokens.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace gloam::importing {
namespace {

struct MtlMaterial {
  std::string name{};
  std::string statements{};
  std::optional<double> opacity{};      ///< From `d`.
  std::optional<double> transparency{}; ///< From `Tr`.
  std::optional<double> filter{};       ///< The mean of `Tf`.
  double illumination = 0.0;
};

/// Up to three numbers, and none unless the text starts with one.
std::vector<double> leading_numbers(std::string_view text) {
  std::vector<double> numbers;
  for (auto number = to_number(next_token(text));
       number && std::isfinite(*number) && numbers.size() < 3; number = to_number(next_token(text)))
    numbers.push_back(*number);
  return numbers;
}

/// A map's options as assimp spells them, then its file, whose name may hold spaces.
std::string tidy_map(std::string_view rest) {
  std::string options;
  for (rest = trimmed(rest); rest.starts_with('-'); rest = trimmed(rest)) {
    const std::string_view option = next_token(rest);
    const std::size_t number_count = leading_numbers(rest).size();
    const std::string_view first = next_token(rest);
    for (std::size_t i = 1; i < number_count; ++i)
      (void)next_token(rest);
    if (option == "-clamp")
      options += fmt::format("-clamp {} ", first);
  }
  return options + std::string(rest);
}

void add_statement(const std::string& keyword, std::string_view rest, MtlMaterial& material) {
  constexpr std::array colors{"kd", "ke"};
  constexpr std::array factors{"ns", "pm", "pr"};
  const std::vector<double> numbers = leading_numbers(rest);
  const auto capitalised = [&] {
    return static_cast<char>(keyword[0] - 'a' + 'A') + keyword.substr(1);
  };
  if (keyword.starts_with("map_") || keyword == "bump" || keyword == "norm" || keyword == "disp") {
    material.statements += fmt::format("{} {}\n", keyword, tidy_map(rest));
  } else if (numbers.empty()) {
    return;
  } else if (std::ranges::count(colors, keyword) > 0) {
    material.statements += fmt::format("{} {:f} {:f} {:f}\n", capitalised(), numbers.front(),
                                       numbers[numbers.size() / 2], numbers.back());
  } else if (std::ranges::count(factors, keyword) > 0) {
    material.statements += fmt::format("{} {:f}\n", capitalised(), numbers[0]);
  } else if (keyword == "d") {
    material.opacity = numbers[0];
  } else if (keyword == "tr") {
    material.transparency = numbers[0];
  } else if (keyword == "tf") {
    material.filter = (numbers.front() + numbers[numbers.size() / 2] + numbers.back()) / 3.0;
  } else if (keyword == "illum") {
    material.illumination = numbers[0];
  }
}

double opacity_of(const MtlMaterial& material, Context& context) {
  if (material.opacity || material.transparency)
    return material.opacity.value_or(1.0 - material.transparency.value_or(0.0));
  // Maya writes no `d`. It writes `illum 4`, and the opacity as `Tf`.
  if (material.illumination != 4.0 || material.filter.value_or(1.0) >= 1.0)
    return 1.0;
  context.warn(
      "material '{}' has opacity {:g}, taking Tf as Maya writes it; add 'd 1' if it is solid",
      material.name, *material.filter);
  return *material.filter;
}

std::string tidy_library(std::string_view text, Context& context) {
  std::vector<MtlMaterial> materials;
  while (!text.empty()) {
    std::string_view line = next_line(text);
    const std::string keyword = lower_case(next_token(line));
    if (keyword == "newmtl")
      materials.push_back({.name = std::string(trimmed(line))});
    else if (!materials.empty())
      add_statement(keyword, line, materials.back());
  }
  std::string tidy;
  for (const MtlMaterial& material : materials)
    tidy += fmt::format("newmtl {}\nd {:f}\n{}", material.name, opacity_of(material, context),
                        material.statements);
  return tidy;
}

} // namespace

std::string read_material_libraries(std::string_view names, Context& context) {
  // Several names, or one with spaces in it.
  std::vector<std::string_view> libraries = split_tokens(names);
  if (!std::ranges::all_of(libraries, [](auto name) { return lower_case(name).ends_with(".mtl"); }))
    libraries = {trimmed(names)};
  std::string tidy;
  for (const std::string_view library : libraries)
    if (const auto bytes = context.read_linked(library, "material library"))
      tidy += tidy_library(context.decode(*bytes), context);
  return tidy;
}

} // namespace gloam::importing
