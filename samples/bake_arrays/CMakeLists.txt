# Builds in gloam's tree, or by itself against an installed gloam.
cmake_minimum_required(VERSION 3.25)
project(bake_arrays LANGUAGES C CXX)
if(PROJECT_IS_TOP_LEVEL)
  find_package(gloam REQUIRED COMPONENTS baker)
elseif(NOT GLOAM_BAKER)
  return()
endif()

add_executable(bake_arrays main.cpp)
target_link_libraries(bake_arrays PRIVATE gloam::baker)
