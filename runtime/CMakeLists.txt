find_package(nlohmann_json REQUIRED)
tlcv_layer(runtime tlcv_driver)
target_link_libraries(tlcv_runtime PRIVATE nlohmann_json::nlohmann_json)
