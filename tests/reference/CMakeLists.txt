find_package(TBB REQUIRED)
find_package(embree REQUIRED)

add_library(gloam_reference)
gloam_sources(gloam_reference .)
target_include_directories(gloam_reference PUBLIC ..)
target_link_libraries(gloam_reference PUBLIC gloam::asset PRIVATE gloam_internal embree TBB::tbb)
