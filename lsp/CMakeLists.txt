find_package(nlohmann_json REQUIRED)
tlcv_layer(lsp tlcv_report)
target_link_libraries(tlcv_lsp PRIVATE nlohmann_json::nlohmann_json)
