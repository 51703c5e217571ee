find_package(glfw3 REQUIRED)

# OpenGL with no display, for gloam-view and the tests.
add_library(gloam_offscreen STATIC)
if(WIN32 OR APPLE)
  gloam_sources(gloam_offscreen offscreen offscreen/glfw)
  target_link_libraries(gloam_offscreen PRIVATE glfw)
else()
  gloam_sources(gloam_offscreen offscreen offscreen/egl)
endif()
target_include_directories(gloam_offscreen PUBLIC offscreen)
target_link_libraries(gloam_offscreen PUBLIC gloam::asset PkgConfig::epoxy)
target_compile_definitions(gloam_offscreen PRIVATE EGL_NO_X11 GLFW_INCLUDE_NONE)

pkg_check_modules(imgui REQUIRED IMPORTED_TARGET imgui)
find_file(GLOAM_FONT DejaVuSans.ttf
  PATHS /usr/share/fonts /usr/local/share/fonts PATH_SUFFIXES truetype/dejavu dejavu TTF
  DOC "The font of gloam-view's labels and panels; without it, Dear ImGui's own")

add_executable(gloam-view)
gloam_sources(gloam-view src)
target_link_libraries(gloam-view
  PRIVATE gloam::render gloam::subdivide gloam_internal gloam_offscreen gloam_program
          PkgConfig::imgui glfw ${CMAKE_DL_LIBS})
if(GLOAM_BAKER) # Without the importer, --motion reads only glTF.
  target_link_libraries(gloam-view PRIVATE gloam::import)
  target_compile_definitions(gloam-view PRIVATE GLOAM_HAS_IMPORT)
endif()
target_compile_definitions(gloam-view PRIVATE GLFW_INCLUDE_NONE GLOAM_FONT="${GLOAM_FONT}")
