find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)
find_package(SQLite3 REQUIRED)
find_path(ASIO_INCLUDE_DIR asio.hpp REQUIRED)
find_path(SODIUM_INCLUDE_DIR sodium.h REQUIRED)
find_library(SODIUM_LIBRARY sodium REQUIRED)
tlcv_layer(runtime tlcv_driver)
target_include_directories(tlcv_runtime SYSTEM PRIVATE ${ASIO_INCLUDE_DIR} ${SODIUM_INCLUDE_DIR})
target_link_libraries(tlcv_runtime PRIVATE nlohmann_json::nlohmann_json Threads::Threads SQLite::SQLite3
  ${SODIUM_LIBRARY})
# The only user of Asio.
set_source_files_properties(net/loop.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
