#pragma once

#include "materials/materials.hpp"

namespace gloam::importing {

struct MtlMaterial {
  SourceMaterial material{.factors = {.base_color = {0.6F, 0.6F, 0.6F, 1.0F}}};
  std::optional<double> opacity{};      ///< From `d`.
  std::optional<double> transparency{}; ///< From `Tr`.
  std::optional<double> filter{};       ///< The mean of `Tf`.
  std::optional<double> roughness{};    ///< From `Pr`.
  double exponent = 0.0;                ///< From `Ns`.
  double illumination = 0.0;
  bool has_norm = false; ///< `norm` takes precedence over `bump`.
};

/// The materials of an OBJ file's MTL libraries.
class MtlLibrary {
public:
  explicit MtlLibrary(Context& context) : context_(context) {}

  /// Reads the files that follow `mtllib`. One that is missing is left out, with a warning.
  void read(std::string_view names);

  /// A name that no library has gives a grey material.
  [[nodiscard]] SourceMaterial find(const std::string& name) const;

  [[nodiscard]] bool empty() const { return materials_.empty(); }

private:
  void parse(std::string_view text);

  Context& context_;
  std::set<std::string> read_;
  std::map<std::string, MtlMaterial> materials_;
};

} // namespace gloam::importing
