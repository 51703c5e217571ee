if(GLOAM_BENCHMARKS)
  find_package(benchmark REQUIRED)
  gloam_add_subdirectories(.)
endif()
