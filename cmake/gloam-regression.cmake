# gloam_add_regression_test(NAME name MODEL file BASELINE file.baseline
#                           [TOLERANCE t] [BAKE_FLAGS flag...] [DEPENDS target...])
#
# Adds the test `name`, which compares a fresh bake of the model with the baseline, and `name.bake`,
# which CTest runs before it. The build folder gets name.xml (JUnit) and name.moved.glb.
# Building the target `name.update`, or `gloam-update-baselines` for all, rewrites the baseline.
function(gloam_add_regression_test)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "NAME;MODEL;BASELINE;TOLERANCE" "BAKE_FLAGS;DEPENDS")
  if(NOT arg_NAME OR NOT arg_MODEL OR NOT arg_BASELINE OR arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "gloam_add_regression_test takes NAME, MODEL and BASELINE, "
                        "and optionally TOLERANCE, BAKE_FLAGS and DEPENDS")
  endif()
  if(TARGET gloam::gloam)
    set(gloam gloam::gloam)
  else()
    find_program(GLOAM_EXECUTABLE gloam REQUIRED)
    set(gloam ${GLOAM_EXECUTABLE})
  endif()
  cmake_path(ABSOLUTE_PATH arg_MODEL)
  cmake_path(ABSOLUTE_PATH arg_BASELINE)
  set(out ${CMAKE_CURRENT_BINARY_DIR}/${arg_NAME})
  set(bake ${gloam} bake ${arg_MODEL} -o ${out}.baked.glb ${arg_BAKE_FLAGS})
  set(diff ${gloam} diff ${arg_BASELINE} ${out}.baked.glb)
  set(diff_flags --junit ${out}.xml -o ${out}.moved.glb)
  if(DEFINED arg_TOLERANCE)
    list(APPEND diff_flags --tolerance ${arg_TOLERANCE})
  endif()

  add_test(NAME ${arg_NAME}.bake COMMAND ${bake})
  add_test(NAME ${arg_NAME} COMMAND ${diff} ${diff_flags})
  set_tests_properties(${arg_NAME}.bake PROPERTIES FIXTURES_SETUP ${arg_NAME})
  set_tests_properties(${arg_NAME} PROPERTIES FIXTURES_REQUIRED ${arg_NAME})

  add_custom_target(${arg_NAME}.update COMMAND ${bake} COMMAND ${diff} --update
                    DEPENDS ${arg_DEPENDS} VERBATIM)
  if(NOT TARGET gloam-update-baselines)
    add_custom_target(gloam-update-baselines)
  endif()
  add_dependencies(gloam-update-baselines ${arg_NAME}.update)
endfunction()
