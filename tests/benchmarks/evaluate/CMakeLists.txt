add_executable(evaluate_benchmark)
gloam_sources(evaluate_benchmark .)
target_link_libraries(evaluate_benchmark
  PRIVATE gloam::baker gloam::evaluate gloam_baker_internal gloam_internal gloam_program)
