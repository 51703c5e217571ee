# shellcheck shell=bash disable=SC2154 # The caller sets `work` and `configure`.
# Functions that cross-build static libraries from Debian 12's source packages, each once, into $work/prefix.
# Set `work` to a folder before sourcing this, and the array `configure` to the target's CMake flags before a build.
prefix=$work/prefix
export PKG_CONFIG_LIBDIR=$prefix/lib/pkgconfig
# small.cmake takes their headers from this machine.
header_packages=(libglm-dev libeigen3-dev nlohmann-json3-dev libcxxopts-dev libstb-dev)

# apt with source lists of its own, so that the machine's are not changed.
private_apt() {
  apt-get -qq -o Dir::Etc::sourcelist="$work/apt/sources.list" -o Dir::Etc::sourceparts=- \
    -o Dir::State::lists="$work/apt/lists" -o Dir::Cache="$work/apt" \
    -o APT::Sandbox::User="$(id -un)" "$@"
}

list_sources() {
  [[ ! -e $work/apt.done ]] || return 0
  mkdir -p "$work/apt/lists/partial"
  # shellcheck disable=SC2016 # apt expands these.
  apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) main' 'Origin: Debian' \
    'Codename: bookworm' | sort -u >"$work/apt/sources.list" || true
  if [[ ! -s $work/apt/sources.list ]]; then
    echo "error: this build needs Debian 12 and its package lists; run 'apt-get update' there" >&2
    exit 1
  fi
  private_apt update
  touch "$work/apt.done"
}

# fetch PACKAGE [--tar-only]: unpacks it into sources/PACKAGE, with Debian's patches or without.
fetch() {
  [[ ! -d $work/sources/$1 ]] || return 0
  list_sources
  mkdir -p "$work/downloads/$1" "$work/sources"
  cd "$work/downloads/$1" || exit
  private_apt source "${@:2}" "$1" >/dev/null
  (($# == 1)) || tar xf ./*.orig.tar.?z
  mv ./*/ "$work/sources/$1"
}

# build NAME FOLDER FLAG...: builds and installs a CMake project.
build() {
  [[ ! -e $work/$1.done ]] || return 0
  echo "Building $1" >&2
  cmake -S "$2" -B "$work/$1" -G Ninja -Wno-dev --log-level=ERROR --no-warn-unused-cli \
    -DCMAKE_PREFIX_PATH="$prefix" -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_BUILD_TYPE=Release \
    -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF "${configure[@]}" "${@:3}" >"$work/$1.log"
  cmake --build "$work/$1" --parallel "$(nproc)" --target install >>"$work/$1.log" ||
    { tail -n 40 "$work/$1.log" >&2 && exit 1; }
  touch "$work/$1.done"
}

# package NAME FLAG...: the same for a source package.
package() {
  fetch "$1"
  build "$1" "$work/sources/$1" "${@:2}"
}

# build_embree FLAG...: Embree with quads alone. Fetch it first, without Debian's patches.
build_embree() {
  local source=$work/sources/embree
  # Without this, GCC breaks the refit of quads; see refits_quads() in the baker's tracer.cpp.
  grep -q 'v2 = zero, v3 = zero; // Patched' "$source/kernels/geometry/quadv.h" ||
    sed -i 's|v2 = zero;|v2 = zero, v3 = zero; // Patched|' "$source/kernels/geometry/quadv.h"
  touch "$source/readme.pdf" # It is installed, but Debian leaves it out.
  package embree -DEMBREE_STATIC_LIB=ON -DEMBREE_{ZIP_MODE,TUTORIALS,ISPC_SUPPORT}=OFF \
    -DEMBREE_GEOMETRY_{TRIANGLE,CURVE,SUBDIVISION,USER,INSTANCE,GRID,POINT}=OFF "$@"
}

# shellcheck disable=SC2120 # The flags are optional.
build_tbb() {
  package onetbb -DTBB_{TEST,STRICT}=OFF -DTBBMALLOC_BUILD=OFF -DTBB_DISABLE_HWLOC_AUTOMATIC_SEARCH=ON "$@"
}

# Those that every target builds with the same options.
build_baker_libraries() {
  package fmtlib -DFMT_{TEST,DOC}=OFF
  package pugixml
  package meshoptimizer
  package libwebp -DWEBP_BUILD_{ANIM_UTILS,CWEBP,DWEBP,GIF2WEBP,IMG2WEBP,VWEBP,WEBPINFO}=OFF \
    -DWEBP_BUILD_{LIBWEBPMUX,WEBPMUX,EXTRAS}=OFF
  package opensubdiv -DNO_{EXAMPLES,TUTORIALS,REGRESSION,TESTS,GLTESTS,DOC,PTEX,OMP,TBB,CUDA}=ON \
    -DNO_{OPENCL,CLEW,OPENGL,METAL,DX,GLEW,GLFW}=ON
}

# copy_licences FOLDER PACKAGE...: those of the fetched sources, and of the named packages of this machine.
copy_licences() {
  local source licence name
  mkdir -p "$1"
  for source in "$work"/sources/*; do
    for licence in "$source"/{debian/copyright,LICENSE*,COPYING*,NOTICE*}; do
      [[ ! -f $licence ]] || cat "$licence"
    done >"$1/$(basename "$source").txt"
  done
  for name in "${header_packages[@]}" "${@:2}"; do
    cp "/usr/share/doc/$name/copyright" "$1/$name.txt"
  done
  cp /usr/share/common-licenses/{Apache-2.0,MPL-2.0,GPL-3} "$1" # Those above refer to them.
}
