# The small dependencies of every cross-build. Their headers come from this machine.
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
install(DIRECTORY /usr/include/stb TYPE INCLUDE)

file(WRITE ${PROJECT_BINARY_DIR}/stb.c
     "#include </usr/include/stb/stb_image.h>\n#include </usr/include/stb/stb_image_write.h>\n")
add_library(stb ${PROJECT_BINARY_DIR}/stb.c)
target_compile_definitions(stb PRIVATE STB_IMAGE_IMPLEMENTATION STB_IMAGE_WRITE_IMPLEMENTATION)
install_pkg_config(stb)
install(TARGETS stb)
