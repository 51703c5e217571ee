#include "commands.hpp"
#include "gloam_file.hpp"
#include "input.hpp"
#include "output.hpp"
#include "wording.hpp"

#include <internal/blend.hpp>
#include <internal/files.hpp>

#include <gloam/export.hpp>

#include <fmt/core.h>

namespace gloam::cli {
namespace {

program::Status run_export(const program::Arguments& arguments) {
  const std::string& input = arguments.operands()[0];
  const std::string output = arguments.text("output").value_or(gloam_file_of(input).string());
  check_output(output, arguments.operands());
  const Document document = open_baked_model(input, arguments);
  const Occlusion& occlusion = *document.occlusion();
  if (occlusion.settings && (occlusion.settings->bent_normals || occlusion.settings->harmonics))
    program::warn("a .gloam file holds the occlusion only; bent normals and harmonics stay in " +
                  input);
  const std::vector<std::byte> bytes = export_bake(document.character(), occlusion);
  write_file(output, std::string_view(reinterpret_cast<const char*>(bytes.data()), bytes.size()));
  say(fmt::format("Exported {}: {} in {}", output,
                  counted(count_vertices(occlusion), "vertex", "vertices"),
                  counted(bytes.size(), "byte")));
  return program::Status::success;
}

} // namespace

Command export_command() {
  return {"export",
          {.command = "gloam export",
           .summary = "Write a bake alone as a .gloam file, for the C evaluator in your engine.",
           .operands = {"BAKED"},
           .flags = with_input_flags(
               {{"o,output", "OUT.gloam", "Where to write (default: BAKED's name with .gloam)"}}),
           .examples = {"gloam export head.baked.glb -o head.gloam"}},
          run_export};
}

} // namespace gloam::cli
