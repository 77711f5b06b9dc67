find_package(nlohmann_json REQUIRED)
tlcv_layer(report tlcv_runtime)
target_link_libraries(tlcv_report PRIVATE nlohmann_json::nlohmann_json)
include(html_assets.cmake)
