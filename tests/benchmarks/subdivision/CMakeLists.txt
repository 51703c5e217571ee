add_executable(subdivision_benchmark)
gloam_sources(subdivision_benchmark .)
target_link_libraries(subdivision_benchmark
  PRIVATE gloam::baker gloam_ogre gloam_subdivide_reference benchmark::benchmark_main)
