add_executable(visible_benchmark ../bake/wrinkled_ball.cpp)
gloam_sources(visible_benchmark .)
target_link_libraries(visible_benchmark
  PRIVATE gloam::baker gloam_baker_internal gloam_internal gloam_ogre gloam_program gloam_reference)
