find_package(nlohmann_json REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
tlcv_layer(simulator tlcv_logic)
target_link_libraries(tlcv_simulator PRIVATE nlohmann_json::nlohmann_json ${GMP_LIBRARY})
