add_subdirectory(asset)
add_subdirectory(program)
add_subdirectory(subdivide)
