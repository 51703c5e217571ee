find_package(GTest REQUIRED)
include(GoogleTest)

add_library(gloam_test_support)
gloam_sources(gloam_test_support support)
target_include_directories(gloam_test_support PUBLIC .)
target_link_libraries(gloam_test_support PUBLIC gloam::asset fmt::fmt GTest::gtest)

# gloam_test(NAME LIBRARY...): the calling folder's .cpp files as the program NAME_tests.
function(gloam_test name)
  add_executable(${name}_tests)
  gloam_sources(${name}_tests .)
  # Optimising test code takes longer than running it.
  target_compile_options(${name}_tests PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
  target_link_libraries(${name}_tests PRIVATE gloam_test_support GTest::gtest_main ${ARGN})
  gtest_discover_tests(${name}_tests TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST
                       DISCOVERY_TIMEOUT 60)
endfunction()

gloam_add_subdirectories(.)
