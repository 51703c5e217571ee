# The reader of panorama files. It is compiled into gloam::render and into the gloam command, so that
# gloam::asset does not need OpenEXR. Without OpenEXR, it reads only .hdr.
add_library(gloam_panorama_internal INTERFACE)
target_sources(gloam_panorama_internal INTERFACE read_panorama.cpp)
target_include_directories(gloam_panorama_internal INTERFACE include)
target_link_libraries(gloam_panorama_internal INTERFACE gloam_internal fmt::fmt PkgConfig::stb)
pkg_check_modules(openexr IMPORTED_TARGET GLOBAL OpenEXR)
if(openexr_FOUND)
  target_compile_definitions(gloam_panorama_internal INTERFACE GLOAM_OPENEXR)
  target_link_libraries(gloam_panorama_internal INTERFACE PkgConfig::openexr)
endif()
