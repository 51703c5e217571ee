if(NOT GLOAM_RENDER)
  return()
endif()

gloam_test(render gloam::render gloam::baker gloam_internal gloam_offscreen gloam_reference
           gloam_render_internal PkgConfig::openexr PkgConfig::stb)
target_compile_definitions(render_tests PRIVATE
  GLOAM_SOURCE="${PROJECT_SOURCE_DIR}" GLOAM_VIEW="$<TARGET_FILE:gloam-view>")
add_dependencies(render_tests gloam-view)
