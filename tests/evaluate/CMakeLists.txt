gloam_test(evaluate gloam::evaluate gloam_reference nlohmann_json::nlohmann_json)
target_compile_definitions(evaluate_tests PRIVATE
  GLOAM_CONFORMANCE="${PROJECT_SOURCE_DIR}/runtime/evaluate/conformance")
# The members of a gloam_pose that are left out are 0, as its users have them.
target_compile_options(evaluate_tests PRIVATE -Wno-missing-field-initializers)
