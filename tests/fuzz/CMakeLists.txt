# What a fuzz target does with an input, for the tests that replay its findings.
add_library(gloam_round_trip STATIC round_trip.cpp)
gloam_sources(gloam_round_trip)
target_include_directories(gloam_round_trip PUBLIC ..)
target_link_libraries(gloam_round_trip PUBLIC gloam::asset gloam_internal)

# gloam_fuzzer(NAME LIBRARY...): NAME_fuzzer.cpp as a program. Other builds only compile it.
function(gloam_fuzzer name)
  if(GLOAM_FUZZ)
    add_executable(${name}_fuzzer ${name}_fuzzer.cpp)
    target_link_options(${name}_fuzzer PRIVATE -fsanitize=fuzzer)
  else()
    add_library(${name}_fuzzer OBJECT ${name}_fuzzer.cpp)
    target_compile_options(${name}_fuzzer PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
  endif()
  gloam_sources(${name}_fuzzer)
  target_link_libraries(${name}_fuzzer PRIVATE ${ARGN})
endfunction()

gloam_fuzzer(evaluate gloam::evaluate)
target_include_directories(evaluate_fuzzer PRIVATE ..)
gloam_fuzzer(gltf gloam_round_trip nlohmann_json::nlohmann_json)
gloam_fuzzer(import gloam::import gloam_internal)
