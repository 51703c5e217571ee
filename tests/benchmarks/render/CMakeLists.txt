add_executable(render_benchmark)
gloam_sources(render_benchmark .)
target_link_libraries(render_benchmark PRIVATE gloam::render gloam_offscreen fmt::fmt)
target_include_directories(render_benchmark PRIVATE ${PROJECT_SOURCE_DIR}/runtime/render/src)
