#include "collada/materials.hpp"

#include "tokens.hpp"

#include <internal/names.hpp>
#include <internal/uri.hpp>

#include <algorithm>
#include <cmath>

namespace gloam::importing::collada {
namespace {

Element effect_of(const File& file, Element material) {
  return file.follow(material.child("instance_effect"), "url");
}

Element slot_of(Element effect, std::string_view name) {
  return descendant_named(effect.child("profile_COMMON"), name);
}

/// The numbers in a slot such as <diffuse>, or in the parameter that it refers to.
std::vector<double> slot_numbers(Element effect, std::string_view name) {
  const Element slot = slot_of(effect, name);
  const Element parameter =
      descendant_with_sid(effect, slot.child("param").attribute("ref").value());
  return numbers_in((parameter.empty() ? slot : parameter).find_child([](Element child) {
    return is_a(child, "color") || std::string_view(child.name()).starts_with("float");
  }));
}

double slot_number(Element effect, std::string_view name, double otherwise) {
  const std::vector<double> numbers = slot_numbers(effect, name);
  return numbers.empty() ? otherwise : numbers[0];
}

/// White where the slot has a texture.
glm::dvec4 slot_color(Element effect, std::string_view name, double otherwise) {
  glm::dvec4 color(glm::dvec3(slot_of(effect, name).child("texture").empty() ? otherwise : 1.0),
                   1.0);
  const std::vector<double> numbers = slot_numbers(effect, name);
  for (int i = 0; i < std::min<std::ptrdiff_t>(4, std::ssize(numbers)); ++i)
    color[i] = numbers[i];
  return color;
}

std::string_view opaque_mode(Element effect) {
  return slot_of(effect, "transparent").attribute("opaque").value();
}

std::string decode_hex(std::string_view text) {
  std::string escaped;
  for (const std::string_view token : split_tokens(text))
    for (std::size_t i = 0; i < token.size(); i += 2)
      (escaped += '%') += token.substr(i, 2);
  return gltf::percent_decode(escaped);
}

/// From the standard's <wrap_s> or <wrap_t>, or Maya's extra switches.
Wrap wrap_of(Element standard, Element maya_wrap, Element maya_mirror) {
  const std::string_view mode = standard.child_value();
  if (mode == "CLAMP" || mode == "BORDER" || !maya_wrap.text().as_bool(true))
    return Wrap::clamp;
  return mode == "MIRROR" || maya_mirror.text().as_bool() ? Wrap::mirror : Wrap::repeat;
}

} // namespace

MaterialReader::MaterialReader(const File& file, Character& scene, Context& context)
    : file_(file), context_(context), table_(scene, context) {
  // By the standard a <transparency> of 1 is solid. Many exporters meant the opposite, which shows
  // in that a material in use has 0, and none has 1.
  std::set<Element> materials;
  for (const Element binding : file.all("instance_material"))
    materials.insert(file.follow(binding, "target"));
  if (materials.empty())
    materials.insert(file.all("material").begin(), file.all("material").end());
  std::vector<std::string> with_zero;
  for (const Element material : materials) {
    const Element effect = effect_of(file, material);
    const double amount =
        opaque_mode(effect).ends_with("ZERO") ? NAN : slot_number(effect, "transparency", NAN);
    follows_standard_ |= amount == 1.0;
    if (amount == 0.0)
      with_zero.push_back(display_name(material));
  }
  std::ranges::sort(with_zero);
  is_transparency_inverted_ = !follows_standard_ && !with_zero.empty();
  if (is_transparency_inverted_)
    context.warn("material {} has a <transparency> of 0, which is taken to be solid throughout, as "
                 "old exporters meant it; if 0 is clear, give the solid materials 1",
                 quoted_list(with_zero));
}

double MaterialReader::opacity_of(Element effect) const {
  const std::string_view mode = opaque_mode(effect);
  const bool zero_is_opaque = mode.ends_with("ZERO");
  double amount = slot_number(effect, "transparency", NAN);
  if (amount < 0.0 || amount > 1.0)
    return 1.0;
  if (is_transparency_inverted_ && !zero_is_opaque)
    amount = 1.0 - amount;
  const glm::dvec4 color = slot_color(effect, "transparent", 0.0);
  const glm::dvec3 luminance(0.212671, 0.715160, 0.072169);
  const double product =
      (std::isnan(amount) ? 1.0 : amount) *
      (mode.starts_with("RGB") ? glm::dot(glm::dvec3(color), luminance) : color.a);
  return zero_is_opaque ? 1.0 - product : product;
}

std::string MaterialReader::image_path(Element image) {
  const Element from = image.child("init_from");
  std::string_view uri = from.child("ref").empty() ? from.child_value() : from.child_value("ref");
  if (uri.starts_with("file://"))
    uri.remove_prefix(std::string_view("file://").size());
  const std::string bytes =
      decode_hex(image.child("data").empty() ? from.child_value("hex") : image.child_value("data"));
  const std::string path = uri.empty() ? display_name(image) : gltf::percent_decode(uri);
  if (!bytes.empty())
    table_.images().embed(path, bytes);
  return path;
}

TextureMap MaterialReader::read_map(const Usage& usage, std::string_view slot) {
  const Element texture = descendant_named(slot_of(usage.effect, slot), "texture");
  if (texture.empty())
    return {};
  // It names a sampler, which names a surface (in 1.4), which names an image. Any may be skipped.
  std::string_view name = texture.attribute("texture").value();
  const Element sampler = descendant_with_sid(usage.effect, name).child("sampler2D");
  if (!sampler.empty())
    name = sampler.child("source").empty()
               ? sampler.child("instance_image").attribute("url").value()
               : sampler.child_value("source");
  if (const Element surface = descendant_with_sid(usage.effect, name).child("surface"))
    name = surface.child_value("init_from");
  const Element image = file_.find(name);

  const Element input = usage.binding.find_child_by_attribute(
      "bind_vertex_input", "semantic", texture.attribute("texcoord").value());
  const std::vector<unsigned>& sets = usage.polygons->uv_set_numbers;
  const auto set = std::ranges::find(sets, input.attribute("input_set").as_uint());
  const auto extra = [&](std::string_view field) { return descendant_named(texture, field); };
  const auto number = [&](std::string_view field, double otherwise) {
    return to_number(extra(field).child_value()).value_or(otherwise);
  };
  if (number("rotateUV", 0.0) != 0.0)
    context_.warn("the rotation of texture '{}' is left out", name);
  return {is_a(image, "image") ? image_path(image) : std::string(name),
          {.uv_set = set != sets.end() ? static_cast<std::size_t>(set - sets.begin()) : 0,
           .transform = uv_transform(glm::dvec2(number("repeatU", 1.0), number("repeatV", 1.0)),
                                     glm::dvec2(number("offsetU", 0.0), number("offsetV", 0.0))),
           .wrap_u = wrap_of(sampler.child("wrap_s"), extra("wrapU"), extra("mirrorU")),
           .wrap_v = wrap_of(sampler.child("wrap_t"), extra("wrapV"), extra("mirrorV"))}};
}

SourceMaterial MaterialReader::read(Element material, Element binding,
                                    const PolygonList& polygons) {
  const Element effect = effect_of(file_, material);
  const Usage usage{effect, binding, &polygons};
  return {.factors = {.name = display_name(material),
                      .base_color = glm::vec4(glm::dvec3(slot_color(effect, "diffuse", 0.6)),
                                              opacity_of(effect)),
                      .roughness = roughness_from_phong(slot_number(effect, "shininess", 10.0)),
                      .emissive = glm::vec3(slot_color(effect, "emission", 0.0)),
                      .double_sided = polygons.double_sided ||
                                      descendant_named(effect, "double_sided").text().as_bool()},
          .color = read_map(usage, "diffuse"),
          .opacity = read_map(usage, "transparent"),
          .normal = read_map(usage, "bump"),
          .emissive = read_map(usage, "emission"),
          .has_other_maps = !slot_of(effect, "specular").child("texture").empty() ||
                            !slot_of(effect, "ambient").child("texture").empty() ||
                            !slot_of(effect, "reflective").child("texture").empty(),
          .clear_may_mean_solid = !follows_standard_};
}

void MaterialReader::assign(Element instance, PolygonList& polygons) {
  const Element bindings = instance.child("bind_material").child("technique_common");
  const Element binding = bindings.find_child_by_attribute(
      "instance_material", "symbol", std::string(polygons.material_symbol).c_str());
  // Exporters that bind nothing use the material's id as its symbol, or have only one material.
  const auto all = file_.all("material");
  for (const Element material :
       {file_.follow(binding, "target"), file_.find(polygons.material_symbol),
        file_.follow(bindings.child("instance_material"), "target"),
        all.size() == 1 ? all[0] : Element()})
    if (is_a(material, "material")) {
      const auto make = [&] { return read(material, binding, polygons); };
      return table_.assign(table_.add_once(material.internal_object(), make), polygons.submesh);
    }
  table_.assign(table_.default_material(), polygons.submesh);
}

} // namespace gloam::importing::collada
