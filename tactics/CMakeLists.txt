tlcv_layer(tactics tlcv_rules tlcv_frontend tlcv_simulator)

if(BUILD_TESTING)
  # The same prover with one false rule, for the test that the soundness harness would notice one. The object comes
  # first on the link line, so it takes the place of the sound one in the library.
  add_library(tlcv_planted_rule OBJECT EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/rules/time_rules.cpp)
  target_compile_definitions(tlcv_planted_rule PRIVATE TLCV_PLANT_UNSOUND_RULE)
  target_link_libraries(tlcv_planted_rule PRIVATE tlcv_rules)
  add_library(tlcv_tactics_unsound INTERFACE)
  target_sources(tlcv_tactics_unsound INTERFACE $<TARGET_OBJECTS:tlcv_planted_rule>)
  target_link_libraries(tlcv_tactics_unsound INTERFACE tlcv_tactics)
  add_dependencies(tlcv_tactics_unsound tlcv_planted_rule)
endif()
