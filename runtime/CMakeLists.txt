add_subdirectory(asset)
add_subdirectory(program)
