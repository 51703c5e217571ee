add_subdirectory(asset)
