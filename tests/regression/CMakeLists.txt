set(model ${CMAKE_CURRENT_BINARY_DIR}/ogre.glb)
add_custom_command(OUTPUT ${model} COMMAND gloam-ogre ${model} DEPENDS gloam-ogre)
add_custom_target(regression_model ALL DEPENDS ${model})

gloam_add_regression_test(NAME regression.ogre MODEL ${model} BASELINE ogre.baseline
                          DEPENDS regression_model)

# The same bake with Embree's oldest instruction set stands in for another processor.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  gloam_add_regression_test(NAME regression.ogre-sse2 MODEL ${model} BASELINE ogre.baseline
                            DEPENDS regression_model)
  set_tests_properties(regression.ogre-sse2.bake
                       PROPERTIES ENVIRONMENT GLOAM_EMBREE_CONFIG=max_isa=sse2)
endif()

add_executable(check_against_textbook)
gloam_sources(check_against_textbook .)
target_link_libraries(check_against_textbook PRIVATE gloam_program gloam_reference)
