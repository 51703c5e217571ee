#include <gloam/document.hpp>
#include <gloam/ogre.hpp>

#include <program/arguments.hpp>
#include <program/manual.hpp>
#include <program/run.hpp>

#include <fmt/core.h>

namespace {

using namespace gloam;

program::Status save_ogre(std::span<const std::string> words) {
  const program::Usage usage{
      .command = "gloam-ogre",
      .summary = "Writes gloam's sample character, unbaked.",
      .operands = {"OUT.glb"},
      .flags = {{"cage", "", "Write the light control mesh, for gloam-view --subdivide"}},
      .examples = {"gloam-ogre ogre.glb && gloam bake ogre.glb"}};
  const program::Arguments arguments(usage, words);
  if (arguments.has("help"))
    fmt::print("{}", program::help_text(usage));
  else
    make_document(make_ogre(arguments.has("cage") ? OgreMesh::cage : OgreMesh::smooth))
        .save(arguments.operands()[0]);
  return program::Status::success;
}

} // namespace

int main(int argc, char** argv) {
  return program::run(argc, argv, save_ogre);
}
