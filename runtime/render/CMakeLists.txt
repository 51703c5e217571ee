pkg_check_modules(openexr REQUIRED IMPORTED_TARGET GLOBAL OpenEXR)
pkg_check_modules(epoxy REQUIRED IMPORTED_TARGET GLOBAL epoxy)

file(GLOB shaders CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/shaders/*)
add_custom_command(
  OUTPUT embedded_shaders.cpp
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${PROJECT_SOURCE_DIR}/shaders -DOUTPUT=embedded_shaders.cpp
          -P ${CMAKE_CURRENT_SOURCE_DIR}/embed_shaders.cmake
  DEPENDS ${shaders} embed_shaders.cmake
  COMMENT "Embedding shaders")

# What the tests and benchmarks use beyond the public API, such as <render/gpu_surface.hpp>.
add_library(gloam_render_internal INTERFACE)
target_include_directories(gloam_render_internal INTERFACE internal)

set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/embedded_shaders.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON) # So that the rest can be linted before it is made.
add_library(gloam_render ${CMAKE_CURRENT_BINARY_DIR}/embedded_shaders.cpp)
add_library(gloam::render ALIAS gloam_render)
gloam_sources(gloam_render src)
target_include_directories(gloam_render PUBLIC include PRIVATE src)
target_link_libraries(gloam_render
  PUBLIC gloam::asset
  PRIVATE gloam_internal gloam_panorama_internal gloam_render_internal fmt::fmt PkgConfig::openexr
          PkgConfig::epoxy PkgConfig::stb)
