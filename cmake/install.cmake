# What `cmake --install` puts in place: the programs and their manuals, and the libraries as the
# package `gloam`.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/gloam)

# Each library is an export set of its own, so that a user needs only its dependencies.
function(gloam_install_library name)
  set(target gloam_${name})
  get_target_property(folder ${target} SOURCE_DIR)
  get_target_property(links ${target} INTERFACE_LINK_LIBRARIES)
  list(FILTER links EXCLUDE REGEX "_internal|Eigen3|nlohmann_json") # Headers only.
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name}
    SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
    INSTALL_RPATH $ORIGIN
    INTERFACE_INCLUDE_DIRECTORIES $<BUILD_INTERFACE:${folder}/include>
    INTERFACE_LINK_LIBRARIES "${links}")
  install(TARGETS ${target} EXPORT ${target} INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT ${target} NAMESPACE gloam:: FILE gloam-${name}.cmake DESTINATION ${package_folder})
  install(DIRECTORY ${folder}/include/ TYPE INCLUDE)
endfunction()

# A program writes its own manual page and completion script, from the flags that it parses.
function(gloam_install_program program)
  set(manuals ${PROJECT_BINARY_DIR}/manuals)
  add_custom_command(
    OUTPUT ${manuals}/${program}.1 ${manuals}/${program}.bash
    COMMAND ${CMAKE_COMMAND} -E make_directory ${manuals}
    COMMAND ${program} --manual man > ${manuals}/${program}.1
    COMMAND ${program} --manual bash > ${manuals}/${program}.bash
    DEPENDS ${program})
  add_custom_target(${program}-manual ALL DEPENDS ${manuals}/${program}.1)
  install(FILES ${manuals}/${program}.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${manuals}/${program}.bash RENAME ${program}
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

  if(BUILD_SHARED_LIBS)
    file(RELATIVE_PATH libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
    set_target_properties(${program} PROPERTIES INSTALL_RPATH $ORIGIN/${libraries})
  endif()
  install(TARGETS ${program} EXPORT gloam_programs)
endfunction()

# The evaluator goes in as a library, and as the source that an engine may compile itself.
set_target_properties(gloam_evaluate PROPERTIES
  EXPORT_NAME evaluate SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
install(TARGETS gloam_evaluate EXPORT gloam_evaluate INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT gloam_evaluate NAMESPACE gloam:: FILE gloam-evaluate.cmake DESTINATION ${package_folder})
install(FILES runtime/evaluate/gloam/evaluate.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/gloam)
install(DIRECTORY runtime/evaluate DESTINATION ${CMAKE_INSTALL_DATADIR}/gloam)

foreach(library asset baker import render subdivide)
  if(TARGET gloam_${library})
    gloam_install_library(${library})
  endif()
endforeach()
foreach(program gloam gloam-view)
  if(TARGET ${program})
    gloam_install_program(${program})
  endif()
endforeach()
if(TARGET gloam OR TARGET gloam-view)
  install(EXPORT gloam_programs NAMESPACE gloam:: FILE gloam-programs.cmake
          DESTINATION ${package_folder})
endif()

if(GLOAM_BAKER)
  get_directory_property(embree_version DIRECTORY baker DEFINITION embree_VERSION_MAJOR)
endif()
configure_file(cmake/gloam-config.cmake.in gloam-config.cmake @ONLY)
write_basic_package_version_file(gloam-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/gloam-config.cmake ${PROJECT_BINARY_DIR}/gloam-config-version.cmake
              cmake/gloam-regression.cmake
        DESTINATION ${package_folder})

install(DIRECTORY shaders DESTINATION ${CMAKE_INSTALL_DATADIR}/gloam)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC OPTIONAL)
install(FILES LICENSE TYPE DOC RENAME copyright)
