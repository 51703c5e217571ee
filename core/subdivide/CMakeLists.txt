# Debian's OpenSubdivConfig.cmake insists on static libraries that its package leaves out.
find_path(OPENSUBDIV_INCLUDE_DIR opensubdiv/bfr/surface.h REQUIRED DOC "OpenSubdiv 3.5 or later")
find_library(OPENSUBDIV_LIBRARY osdCPU REQUIRED)

add_library(gloam_subdivide)
add_library(gloam::subdivide ALIAS gloam_subdivide)
gloam_sources(gloam_subdivide src)
target_include_directories(gloam_subdivide PUBLIC include)
target_include_directories(gloam_subdivide SYSTEM PRIVATE ${OPENSUBDIV_INCLUDE_DIR})
target_link_libraries(gloam_subdivide PUBLIC gloam::asset
                      PRIVATE gloam_internal fmt::fmt ${OPENSUBDIV_LIBRARY})
