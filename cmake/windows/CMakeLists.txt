# The dependencies that have no CMake build of their own, for scripts/windows.
# SOURCES holds Debian's source packages, and the headers of the others come from this machine.
cmake_minimum_required(VERSION 3.25)
project(gloam_windows_dependencies LANGUAGES C CXX)

function(install_pkg_config name)
  file(WRITE ${PROJECT_BINARY_DIR}/${name}.pc
       "Name: ${name}\nDescription: ${name}\nVersion: 0\n"
       "Cflags: -I${CMAKE_INSTALL_PREFIX}/include/${name}\n"
       "Libs: -L${CMAKE_INSTALL_PREFIX}/lib -l${name} ${ARGN}\n")
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION lib/pkgconfig)
endfunction()

function(install_headers package target)
  install(DIRECTORY ${ARGN} TYPE INCLUDE)
  file(WRITE ${PROJECT_BINARY_DIR}/${package}Config.cmake
       "if(NOT TARGET ${target})\n  add_library(${target} INTERFACE IMPORTED)\n"
       "  target_include_directories(${target} INTERFACE ${CMAKE_INSTALL_PREFIX}/include)\nendif()\n")
  install(FILES ${PROJECT_BINARY_DIR}/${package}Config.cmake DESTINATION lib/cmake/${package})
endfunction()

install_headers(glm glm::glm /usr/include/glm)
install_headers(Eigen3 Eigen3::Eigen /usr/include/eigen3/Eigen)
install_headers(nlohmann_json nlohmann_json::nlohmann_json /usr/include/nlohmann)
install_headers(cxxopts cxxopts::cxxopts)
install(FILES /usr/include/cxxopts.hpp TYPE INCLUDE)
install(DIRECTORY /usr/include/stb /usr/include/utf8cpp/ TYPE INCLUDE)

file(WRITE ${PROJECT_BINARY_DIR}/stb.c
     "#include </usr/include/stb/stb_image.h>\n#include </usr/include/stb/stb_image_write.h>\n")
add_library(stb ${PROJECT_BINARY_DIR}/stb.c)
target_compile_definitions(stb PRIVATE STB_IMAGE_IMPLEMENTATION STB_IMAGE_WRITE_IMPLEMENTATION)
install_pkg_config(stb)

add_library(minizip ${SOURCES}/minizip/unzip.c ${SOURCES}/minizip/ioapi.c)
install(FILES ${SOURCES}/minizip/unzip.h ${SOURCES}/minizip/ioapi.h DESTINATION include/minizip)
install_pkg_config(minizip)

# Without the DLL's import library beside it, so that pkg-config finds the static one.
install(FILES /usr/x86_64-w64-mingw32/lib/libz.a TYPE LIB)

file(GLOB imgui ${SOURCES}/imgui/imgui*.cpp)
add_library(imgui ${imgui} ${SOURCES}/imgui/backends/imgui_impl_glfw.cpp
                  ${SOURCES}/imgui/backends/imgui_impl_opengl3.cpp)
target_include_directories(imgui PRIVATE ${SOURCES}/imgui ${CMAKE_INSTALL_PREFIX}/include)
target_compile_options(imgui PRIVATE -idirafter /usr/include/stb)
install(DIRECTORY ${SOURCES}/imgui/ DESTINATION include/imgui FILES_MATCHING PATTERN *.h)
install_pkg_config(imgui -limm32)

install(TARGETS stb minizip imgui)
