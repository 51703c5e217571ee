find_package(TBB REQUIRED)
find_package(embree 4 QUIET)
if(NOT embree_FOUND)
  find_package(embree 3.13 REQUIRED)
endif()

add_library(gloam_baker)
add_library(gloam::baker ALIAS gloam_baker)
gloam_sources(gloam_baker src src/poses)
target_include_directories(gloam_baker PUBLIC include PRIVATE src)
target_link_libraries(gloam_baker PUBLIC gloam::asset PRIVATE embree fmt::fmt TBB::tbb)

gloam_add_subdirectories(.)
