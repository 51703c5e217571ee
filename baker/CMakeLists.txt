find_package(Eigen3 REQUIRED NO_MODULE)
find_package(Threads REQUIRED) # A static oneTBB links it, but does not look for it.
find_package(TBB REQUIRED)
find_package(embree 4 QUIET)
if(NOT embree_FOUND)
  find_package(embree 3.13 REQUIRED)
endif()

# What the gloam command and the tests use beyond the public API, such as <baker/test_poses.hpp>.
add_library(gloam_baker_internal INTERFACE)
target_include_directories(gloam_baker_internal INTERFACE internal)

add_library(gloam_baker)
add_library(gloam::baker ALIAS gloam_baker)
# From the lowest folder to the highest. Each includes only those before it; a test checks that.
set(folders scene rays vertex poses samples contacts linear network clips light texture measure bake)
set_target_properties(gloam_baker PROPERTIES GLOAM_FOLDERS "${folders}")
list(TRANSFORM folders PREPEND src/)
gloam_sources(gloam_baker src ${folders})
target_include_directories(gloam_baker PUBLIC include PRIVATE src)
# For the layout of the light, which is all in a header.
target_include_directories(gloam_baker PRIVATE ${PROJECT_SOURCE_DIR}/runtime/evaluate)
target_link_libraries(gloam_baker
  PUBLIC gloam::asset
  PRIVATE gloam_baker_internal gloam_internal gloam::subdivide Eigen3::Eigen embree fmt::fmt TBB::tbb)

gloam_add_subdirectories(.)
