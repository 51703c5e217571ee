# Builds in gloam's tree, or by itself against an installed gloam.
cmake_minimum_required(VERSION 3.25)
project(draw_baked LANGUAGES C CXX)
if(PROJECT_IS_TOP_LEVEL)
  find_package(gloam REQUIRED COMPONENTS render)
elseif(NOT GLOAM_RENDER)
  return()
endif()
find_package(glfw3 REQUIRED)
find_package(OpenGL REQUIRED)

add_executable(draw_baked main.cpp)
target_link_libraries(draw_baked PRIVATE gloam::render glfw OpenGL::GL)
