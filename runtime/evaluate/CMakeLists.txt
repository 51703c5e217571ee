# Builds in gloam's tree, or alone through add_subdirectory: it needs nothing but a C compiler.
cmake_minimum_required(VERSION 3.25)
project(gloam_evaluate LANGUAGES C)

# The arithmetic that the evaluator and gloam::asset share. It lies beside evaluate.c, so that an
# engine has one folder to copy.
add_library(gloam_kernels_internal INTERFACE)
target_include_directories(gloam_kernels_internal INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})

add_library(gloam_evaluate gloam/evaluate.c)
add_library(gloam::evaluate ALIAS gloam_evaluate)
target_include_directories(gloam_evaluate PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
set_target_properties(gloam_evaluate PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  target_compile_options(gloam_evaluate PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion
                                                -ffp-contract=off)
endif()
