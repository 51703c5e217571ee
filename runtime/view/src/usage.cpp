#include "options.hpp"

#include <program/motion_flag.hpp>
#include <program/pose_flags.hpp>

#include <fmt/format.h>

namespace gloam::view {

program::Usage usage() {
  return {
      .command = "gloam-view",
      .summary = "Draw a glTF character with its occlusion: in a window, or with -o to a picture.",
      .operands = {"FILE"},
      .flags = program::with_pose_flags({
          {"o,output", "OUT.png", "Write a picture; needs no display"},
          {"size", "WxH", "The size of the whole picture, or of the window"},
          {"show", "VIEW",
           "shaded (default), occlusion, normals, bent-normals, change or wireframe"},
          {"occlusion", "MODE", "none, rest, linear or blended (default)"},
          {"no-mixes", "", "Leave the bake's mixes out of the blended mode"},
          {"no-clips", "", "Leave the baked clips out"},
          {"no-joints", "", "Leave the corrections for joints out"},
          {"lod", "N", "The level of detail to draw (default 0, the finest)"},
          {"compare", "MODE,...", "Draw several --occlusion modes side by side, labelled"},
          {"sheet", "", "Draw a labelled contact sheet of all targets"},
          {"fps", "N", "Draw the whole --clip, as OUT.0000.png, OUT.0001.png and so on"},
          {"transparent", "", "Leave the background out"},
          {"samples", "N", "Samples a pixel (default 4)"},
          {"subdivide", "", "Draw the meshes' smooth limit surfaces"},
          {"tolerance", "PIXELS",
           "How closely --subdivide follows the limit surface (default 0.5)"},
          {"displace", "LENGTH",
           "With --subdivide, displace by the height maps: this far from black to white"},
          program::motion_flag(),
          {"frame", "NAME", "Fit the picture to a joint, node or mesh"},
          {"orbit", "YAW,PITCH", "Degrees from the front toward the character's left, and up"},
          {"zoom", "FACTOR", "Above 1 moves the camera closer, and below 1 further away"},
          {"eye", "X,Y,Z", "Where the camera is"},
          {"look-at", "X,Y,Z", "What is in the middle of the picture"},
          {"fov", "DEGREES", "Vertical field of view (default 24)"},
          {"env", "PANORAMA", "Light from an .hdr or .exr file"},
          {"skin", "MATERIALS", "Which materials are skin: names with commas and *, or none"},
          {"map", "[MATERIALS:]NAME=FILE", "A map: color, normal, specular, height, blood...",
           true},
          {"flip-maps", "", "The --map pictures have v = 0 at the bottom"},
          {"shader", "[MATERIALS=]FILE", "Shade with a fragment shader of your own", true},
          {"set", "NAME=VALUE", "A parameter from the list below, or a --shader's uniform", true},
          {"textures", "FOLDER", "Look here for images that are not where the model says", true},
          {"allow-outside-files", "", "Read buffers and images outside the model's folder"},
      }),
      .groups = {{"Main flags", {"output", "show", "occlusion", "compare", "sheet"}},
                 {"Pose", {"weights", "joint", "hide", "clip", "motion", "time", "fade", "fps"}},
                 {"Camera",
                  {"frame", "orbit", "zoom", "eye", "look-at", "fov", "size", "samples",
                   "transparent"}},
                 {"Shading",
                  {"env", "skin", "map", "flip-maps", "shader", "set", "no-mixes", "no-clips",
                   "no-joints"}},
                 {"Geometry", {"lod", "subdivide", "tolerance", "displace"}}},
      .examples = {
          "gloam-view head.baked.glb",
          "gloam-view head.baked.glb --weights jawOpen=1 --compare rest,blended -o jaw.png",
          "gloam-view hero.baked.glb --motion walk.fbx",
          "gloam-view human.baked.glb --clip talk --fps 24 --frame head --env forest.exr -o "
          "talk.png",
      }};
}

std::string parameter_help() {
  const Look defaults;
  std::string text = "\nParameters for --set, with their defaults:\n";
  for (const LookParameter& parameter : look_parameters())
    text +=
        fmt::format("  {:<22}{}\n",
                    fmt::format("{}={}", parameter.name, fmt::join(parameter.in(defaults), ",")),
                    parameter.description);
  return text;
}

} // namespace gloam::view
