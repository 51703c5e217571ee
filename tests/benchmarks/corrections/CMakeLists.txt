add_executable(corrections_benchmark)
gloam_sources(corrections_benchmark .)
target_link_libraries(corrections_benchmark PRIVATE gloam::baker gloam::render gloam_offscreen
                                                    gloam_program)
target_include_directories(corrections_benchmark PRIVATE ${PROJECT_SOURCE_DIR}/baker/src)
