#pragma once

#include <gloam/character.hpp>
#include <gloam/error.hpp>
#include <gloam/occlusion.hpp>

#include <filesystem>
#include <memory>
#include <optional>
#include <span>

namespace gloam {

struct ReadOptions {
  /// Also read buffers and images that lie outside the model's folder tree.
  bool allow_outside_files = false;
  WarningCallback on_warning{};
  /// Where to look for an image that is not where the model says. They may be anywhere.
  std::vector<std::filesystem::path> texture_folders{};
};

/// Where in the file a bake goes.
enum class Layout {
  normal_w, ///< `_OCCLUSION` beside `NORMAL`, on the base and on every target.
  color,    ///< A colour attribute on the base and on every target, which stock three.js morphs.
  static_color, ///< A colour attribute on the base alone, for one pose.
  index, ///< `normal_w`, and a spare UV set that numbers the vertices, for engines that reorder
         ///< them.
};

/// `rgb` multiplies the artist's colours by the occlusion. The others hold it in their place.
enum class ColorChannel { rgb, red, green, blue, alpha };

struct StoreOptions {
  Layout layout = Layout::normal_w;
  std::size_t color_set = 0; ///< The n of `COLOR_n`, 0 to 7.
  ColorChannel channel = ColorChannel::rgb;
  PoseRequest pose{}; ///< What Layout::static_color shows.

  bool operator==(const StoreOptions&) const = default;
};

/// A glTF file, whole: what gloam does not understand of it is kept and written back.
class Document {
public:
  struct Content; ///< Internal.

  Document(const Document&) = delete;
  Document(Document&& other) noexcept;
  Document& operator=(const Document&) = delete;
  Document& operator=(Document&& other) noexcept;
  ~Document();

  /// As it is without a bake: no gained targets, copied meshes or occlusion in its colours.
  /// store() leaves it as it is.
  [[nodiscard]] const Character& character() const;

  /// The bake that the file holds, if any. Valid until store().
  [[nodiscard]] const std::optional<Occlusion>& occlusion() const;

  /// How that bake is stored.
  [[nodiscard]] const StoreOptions& store_options() const;

  /// Writes .gltf, or else binary glTF, by way of a temporary file: a failure damages nothing.
  void save(const std::filesystem::path& path) const;

private:
  explicit Document(std::unique_ptr<Content> content);

  std::unique_ptr<Content> content_;
};

/// Reads and validates a .glb, .gltf or .vrm file.
[[nodiscard]] Document read_gltf(const std::filesystem::path& path,
                                 const ReadOptions& options = {});

/// The same from memory, which it copies. It opens no file: a buffer in another file is an error,
/// and an image in one is lost, with a warning.
[[nodiscard]] Document parse_gltf(std::span<const std::byte> bytes,
                                  const ReadOptions& options = {});

/// A new document that holds `character`.
[[nodiscard]] Document make_document(const Character& character);

/// Makes one target, `name`, of all that `pattern` matches. If `name` is "*", the pattern must end
/// in a star, and targets are one where that star matches the same text: {"*", "*__*"}.
struct TargetAlias {
  std::string name{};
  std::string pattern{};
};

/// Replaces the document's aliases, which are saved with it, and drops any bake. The meshes keep
/// their names for the targets, which become synonyms. Invalidates document.character().
void set_aliases(std::span<const TargetAlias> aliases, Document& document,
                 const WarningCallback& on_warning = {});

/// Puts a bake of document.character() into the document, in place of any that it held.
void store(const Occlusion& occlusion, Document& document, const StoreOptions& options = {});

} // namespace gloam
