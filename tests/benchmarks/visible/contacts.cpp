#include "measure.hpp"
#include "reference/contact_poses.hpp"

#include <gloam/truth.hpp>

#include <fmt/core.h>

namespace gloam {

void measure_contacts(const std::filesystem::path& file) {
  Document document = read_gltf(file);
  if (!document.occlusion())
    (void)timed_bake(document, {.quality = Quality::best}, file.stem().string() + ".contacts");
  const Character& character = document.character();
  const Occlusion& best = *document.occlusion();
  const Occlusion at_rest{best.settings, best.surfaces};
  fmt::print("\n{}\n| Pose | Rest values | --best | Fresh vertices | --best / fresh | Flags |\n",
             file.filename().string());
  for (const auto& [name, request, view] : textbook::contact_poses(character)) {
    const Pose pose = make_pose(character, request);
    Occlusion fresh = at_rest;
    trace_poses(character, {&pose, 1}, {.pose = request}, [&](std::size_t, const auto& traced) {
      for (std::size_t surface = 0; surface < traced.size(); ++surface)
        for (std::size_t vertex = 0; vertex < traced[surface].size(); ++vertex)
          fresh.surfaces[surface].rest[vertex].w = traced[surface][vertex];
    });
    const auto errors = view_errors(character, pose, {&view, 1},
                                    std::array<const Occlusion*, 3>{&at_rest, &best, &fresh})[0];
    fmt::print("| {} | {:.3f} | {:.3f} | {:.3f} | {:.2f} |", name, errors[0].rms(), errors[1].rms(),
               errors[2].rms(), errors[1].rms() / errors[2].rms());
    for (const auto& [joint, degrees] : request.joints)
      fmt::print(" --joint {}={},{},{}", joint, degrees.x, degrees.y, degrees.z);
    fmt::print(" |\n");
  }
}

} // namespace gloam
