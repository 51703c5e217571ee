#pragma once

#include "collada/geometry.hpp"
#include "materials/materials.hpp"

namespace gloam::importing::collada {

class MaterialReader {
public:
  MaterialReader(const File& file, Character& scene, Context& context);

  /// Gives the polygons the material that an <instance_geometry> or <instance_controller> binds.
  void assign(Element instance, PolygonList& polygons);

private:
  /// A material's effect, with what is needed to tell the UV sets of its textures.
  struct Usage {
    Element effect{};
    Element binding{};
    const PolygonList* polygons = nullptr;
  };

  [[nodiscard]] SourceMaterial read(Element material, Element binding, const PolygonList& polygons);
  [[nodiscard]] TextureMap read_map(const Usage& usage, std::string_view slot);
  [[nodiscard]] std::string image_path(Element image);
  [[nodiscard]] double opacity_of(Element effect) const;

  const File& file_;
  Context& context_;
  MaterialTable table_;
  bool follows_standard_ = false;
  bool is_transparency_inverted_ = false;
};

} // namespace gloam::importing::collada
