gloam_test(evaluate gloam::evaluate gloam_reference nlohmann_json::nlohmann_json)
target_compile_definitions(evaluate_tests PRIVATE
  GLOAM_CONFORMANCE="${PROJECT_SOURCE_DIR}/runtime/evaluate/conformance")
