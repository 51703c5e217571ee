add_executable(render_benchmark)
gloam_sources(render_benchmark .)
target_link_libraries(render_benchmark PRIVATE gloam::render gloam_offscreen gloam_render_internal fmt::fmt)
