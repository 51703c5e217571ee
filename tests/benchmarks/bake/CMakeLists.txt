add_executable(bake_benchmark)
gloam_sources(bake_benchmark .)
target_link_libraries(bake_benchmark PRIVATE gloam::baker gloam_reference fmt::fmt)
