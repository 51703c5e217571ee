if(GLOAM_INSTALL AND UNIX)
  add_test(NAME install.SamplesAndManualsWorkFromAnInstalledTree
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install_test.sh ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
  set_tests_properties(install.SamplesAndManualsWorkFromAnInstalledTree PROPERTIES ENVIRONMENT
    "CC=${CMAKE_C_COMPILER};CFLAGS=${CMAKE_C_FLAGS_${build_type}};CXX=${CMAKE_CXX_COMPILER};CXXFLAGS=${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}} -O0")
endif()
