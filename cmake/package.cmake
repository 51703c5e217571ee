# `cpack` in the build folder makes a Debian package of all that cmake/install.cmake installs.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The gloam project" CACHE STRING "The maintainer that a package names")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "gloam bakes each morph target's occlusion into a glTF file, and draws it.
This package holds the programs, and the libraries with their headers.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_STRIP_FILES ON)

# The programs need what they link, which dpkg-shlibdeps finds, and what they load as they run.
# Building against the static libraries needs those that they link.
set(development libdraco-dev libfmt-dev libglm-dev libmeshoptimizer-dev libosd-dev libstb-dev
    libwebp-dev pkgconf)
if(GLOAM_BAKER)
  list(APPEND development libassimp-dev libembree-dev libpugixml-dev libtbb-dev zlib1g-dev)
endif()
if(GLOAM_RENDER)
  list(APPEND development libepoxy-dev libopenexr-dev)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "fonts-dejavu-core, libegl1, libgl1, libgl1-mesa-dri")
endif()
list(JOIN development ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)
include(CPack)
