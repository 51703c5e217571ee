add_executable(corrections_benchmark)
gloam_sources(corrections_benchmark .)
target_link_libraries(corrections_benchmark PRIVATE gloam::baker gloam::render gloam_offscreen
                                                    gloam_baker_internal gloam_program)
