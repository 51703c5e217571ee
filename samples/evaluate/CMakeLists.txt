# Builds in gloam's tree, or by itself against an installed gloam.
cmake_minimum_required(VERSION 3.25)
project(evaluate LANGUAGES C)
if(PROJECT_IS_TOP_LEVEL)
  find_package(gloam REQUIRED COMPONENTS evaluate)
endif()

add_executable(evaluate main.c)
target_link_libraries(evaluate PRIVATE gloam::evaluate)
