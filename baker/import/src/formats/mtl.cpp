#include "formats/mtl.hpp"

#include "tokens.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace gloam::importing {
namespace {

/// Removes up to three numbers from the start of `text`.
std::vector<double> next_numbers(std::string_view& text) {
  std::vector<double> numbers;
  for (std::string_view rest = text; numbers.size() < 3; text = rest) {
    const auto number = to_number(next_token(rest));
    if (!number || !std::isfinite(*number))
      break;
    numbers.push_back(*number);
  }
  return numbers;
}

/// A map statement is its options, and then a file name that may hold spaces.
TextureMap parse_map(std::string_view rest, float& bump_scale, Context& context) {
  TextureMap map;
  glm::vec2 scale(1.0F);
  glm::vec2 offset(0.0F);
  for (rest = trimmed(rest); rest.starts_with('-'); rest = trimmed(rest)) {
    const std::string option = lower_case(next_token(rest));
    const std::vector<double> numbers = next_numbers(rest);
    const std::string value = numbers.empty() ? lower_case(next_token(rest)) : "";
    if (option == "-s" || option == "-o") {
      for (int i = 0; i < std::min<std::ptrdiff_t>(2, std::ssize(numbers)); ++i)
        (option == "-s" ? scale : offset)[i] = static_cast<float>(numbers[i]);
    } else if (option == "-bm" && !numbers.empty()) {
      bump_scale = static_cast<float>(std::clamp(numbers[0], -1e6, 1e6));
    } else if (option == "-clamp" && value == "on") {
      map.texture.wrap_u = map.texture.wrap_v = Wrap::clamp;
    } else if ((option == "-mm" && numbers != std::vector{0.0, 1.0}) ||
               (option == "-imfchan" && value != "l" && value != "m")) {
      context.warn("the MTL option {} is ignored; apply it to the image", option);
    }
  }
  map.file = rest;
  map.texture.transform = uv_transform(scale, offset);
  return map;
}

void add_map(const std::string& keyword, std::string_view rest, MtlMaterial& mtl,
             Context& context) {
  SourceMaterial& material = mtl.material;
  float bump_scale = 1.0F;
  const TextureMap map = parse_map(rest, bump_scale, context);
  const bool is_norm = keyword == "norm" || keyword == "map_kn";
  if (keyword == "map_kd") {
    material.color = map;
  } else if (keyword == "map_d") {
    material.opacity = map;
  } else if (keyword == "map_ke" || keyword == "map_emissive") {
    material.emissive = map;
  } else if (keyword == "map_pr") {
    material.roughness = map;
  } else if (keyword == "map_pm") {
    material.metalness = map;
  } else if (is_norm || (keyword.ends_with("bump") && !mtl.has_norm)) {
    material.normal = map;
    material.factors.normal_scale = bump_scale;
    mtl.has_norm = is_norm;
  } else if (keyword == "map_tr") {
    context.warn("transparency map '{}' is left out; give it as map_d", map.file);
  } else if (keyword != "map_ka") { // Exporters repeat the colour map there.
    material.has_other_maps = true;
  }
}

void add_factor(const std::string& keyword, const std::vector<double>& numbers, MtlMaterial& mtl) {
  Material& factors = mtl.material.factors;
  const glm::dvec3 color(numbers.front(), numbers[numbers.size() / 2], numbers.back());
  if (keyword == "kd")
    factors.base_color = glm::vec4(color, 1.0F);
  else if (keyword == "ke")
    factors.emissive = color;
  else if (keyword == "ns")
    mtl.exponent = numbers[0];
  else if (keyword == "pm")
    factors.metallic = static_cast<float>(numbers[0]);
  else if (keyword == "pr")
    mtl.roughness = numbers[0];
  else if (keyword == "d")
    mtl.opacity = numbers[0];
  else if (keyword == "tr")
    mtl.transparency = numbers[0];
  else if (keyword == "tf")
    mtl.filter = (color.r + color.g + color.b) / 3.0;
  else if (keyword == "illum")
    mtl.illumination = numbers[0];
}

double opacity_of(const MtlMaterial& mtl, const std::string& name, Context& context) {
  if (mtl.opacity || mtl.transparency)
    return mtl.opacity.value_or(1.0 - mtl.transparency.value_or(0.0));
  // Maya writes no `d`. It writes `illum 4`, and the opacity as `Tf`.
  if (mtl.illumination != 4.0 || mtl.filter.value_or(1.0) >= 1.0)
    return 1.0;
  if (*mtl.filter > 0.0)
    context.warn(
        "material '{}' has opacity {:g}, taking Tf as Maya writes it; add 'd 1' if it is solid",
        name, *mtl.filter);
  return *mtl.filter;
}

} // namespace

void MtlLibrary::parse(std::string_view text) {
  constexpr std::array bare_maps{"bump", "norm", "disp", "refl"};
  MtlMaterial* current = nullptr;
  while (!text.empty()) {
    std::string_view line = next_line(text);
    const std::string keyword = lower_case(next_token(line));
    if (keyword == "newmtl") {
      current = &materials_[std::string(trimmed(line))];
    } else if (current == nullptr) {
      continue;
    } else if (keyword.starts_with("map_") || std::ranges::count(bare_maps, keyword) > 0) {
      add_map(keyword, line, *current, context_);
    } else if (const std::vector<double> numbers = next_numbers(line); !numbers.empty()) {
      add_factor(keyword, numbers, *current);
    }
  }
}

void MtlLibrary::read(std::string_view names) {
  // Several names, or one with spaces in it.
  std::vector<std::string_view> files = split_tokens(names);
  if (!std::ranges::all_of(files, [](auto name) { return lower_case(name).ends_with(".mtl"); }))
    files = {trimmed(names)};
  for (const std::string_view file : files)
    if (read_.emplace(file).second)
      if (const auto bytes =
              context_.read_linked(file, "material library", "its materials are grey and solid"))
        parse(context_.decode(*bytes));
}

SourceMaterial MtlLibrary::find(const std::string& name) const {
  const auto found = materials_.find(name);
  const MtlMaterial mtl = found != materials_.end() ? found->second : MtlMaterial{};
  SourceMaterial material = mtl.material;
  material.factors.name = name;
  material.factors.base_color.a = static_cast<float>(opacity_of(mtl, name, context_));
  material.clear_may_mean_solid = !mtl.opacity;
  material.factors.roughness =
      static_cast<float>(mtl.roughness.value_or(roughness_from_phong(mtl.exponent)));
  return material;
}

} // namespace gloam::importing
