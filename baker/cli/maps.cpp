#include "commands.hpp"
#include "input.hpp"
#include "output.hpp"
#include "wording.hpp"

#include <internal/files.hpp>
#include <internal/occlusion_maps.hpp>

#include <fmt/core.h>

#include <set>

namespace gloam::cli {
namespace {

/// A name for each map that any file system takes, and tells from the others.
std::vector<std::string> map_file_names(const Character& character, const Occlusion& occlusion) {
  constexpr std::size_t longest = 100;
  std::vector<std::string> names;
  std::set<std::string> taken;
  for (const OcclusionMap& map : occlusion.maps) {
    std::string name = map_name(character, map);
    std::string folded;
    for (char& letter : name) {
      const auto code = static_cast<unsigned char>(letter);
      if (code < 128 && std::isalnum(code) == 0 && letter != '-')
        letter = '_';
      folded += static_cast<char>(code < 128 ? std::tolower(code) : code);
    }
    if (name.size() > longest)
      name = folded = "material";
    if (!taken.insert(folded).second)
      name += fmt::format(".{}", names.size());
    names.push_back(name + (map.uv_set ? "_occlusion.png" : "_occlusion_ramp.png"));
  }
  return names;
}

void write_map_files(const Document& document, const std::filesystem::path& folder, bool force) {
  const Occlusion& occlusion = *document.occlusion();
  const std::vector<std::string> names = map_file_names(document.character(), occlusion);
  std::vector<std::string> files;
  for (const OcclusionMap& map : occlusion.maps) {
    const Image png = map.image.mime_type == "image/png"
                          ? map.image
                          : encode_png(decode_map(document.character(), map));
    const std::filesystem::path path = folder / names[files.size()];
    files.emplace_back(reinterpret_cast<const char*>(png.bytes.data()), png.bytes.size());
    if (!force && std::filesystem::exists(path) && read_file(path) != files.back())
      throw Error(ErrorKind::argument,
                  fmt::format("{} is another map, which may have been painted on; --force "
                              "overwrites it, and --painted puts it into the model",
                              path.string()));
  }
  std::filesystem::create_directories(folder);
  for (std::size_t index = 0; index < files.size(); ++index) {
    write_file(folder / names[index], files[index]);
    const std::optional<std::size_t> set = occlusion.maps[index].uv_set;
    say(fmt::format("Wrote {}, for {}", (folder / names[index]).string(),
                    set ? fmt::format("UV set {}", *set) : "the UV set that the bake added"));
  }
}

void read_map_files(const std::filesystem::path& folder, const std::string& output,
                    Document& document) {
  Occlusion occlusion = *document.occlusion();
  const std::vector<std::string> names = map_file_names(document.character(), occlusion);
  std::size_t count = 0;
  for (std::size_t index = 0; index < names.size(); ++index) {
    const std::filesystem::path path = folder / names[index];
    if (!occlusion.maps[index].uv_set || !std::filesystem::exists(path))
      continue;
    const std::string file = read_file(path);
    const auto bytes = std::as_bytes(std::span(file));
    Image& image = occlusion.maps[index].image = {.bytes = {bytes.begin(), bytes.end()}};
    if (!file.starts_with("\x89PNG") || !decode_image(image))
      throw Error(ErrorKind::malformed,
                  fmt::format("{} is damaged or not a PNG; save it again", path.string()));
    ++count;
  }
  if (count == 0)
    throw Error(ErrorKind::argument,
                fmt::format("{} has none of this model's maps; keep the names that 'gloam maps' "
                            "gives them. A ramp cannot be painted on",
                            folder.string()));
  store(occlusion, document, StoreOptions(document.store_options()));
  document.save(output);
  say(fmt::format("Put {} into {}", counted(count, "map"), output));
}

program::Status run_maps(const program::Arguments& arguments) {
  const std::string& input = arguments.operands()[0];
  const std::string output = arguments.text("output").value_or(input);
  if (arguments.has("painted"))
    check_model_output(output, {});
  else if (arguments.has("output"))
    throw Error(ErrorKind::argument, "--output needs --painted; the maps go to FOLDER");
  Document document = open_baked_model(input, arguments);
  if (document.occlusion()->maps.empty())
    throw Error(ErrorKind::argument,
                fmt::format("{} has no occlusion maps; bake it with --texture SIZE", input));
  if (arguments.has("painted"))
    read_map_files(arguments.operands()[1], output, document);
  else
    write_map_files(document, arguments.operands()[1], arguments.has("force"));
  return program::Status::success;
}

} // namespace

Command maps_command() {
  return {
      "maps",
      {.command = "gloam maps",
       .summary = "Write the occlusion maps of --texture as PNG files, or put painted ones back.",
       .operands = {"BAKED", "FOLDER"},
       .flags = with_input_flags(
           {{"force", "", "Overwrite files in FOLDER that differ"},
            {"painted", "", "Read the files in FOLDER into the model"},
            {"o,output", "OUT.glb", "Where --painted writes (default: BAKED itself)"}}),
       .examples = {"gloam maps head.baked.glb maps/",
                    "gloam maps head.baked.glb maps/ --painted"}},
      run_maps};
}

} // namespace gloam::cli
