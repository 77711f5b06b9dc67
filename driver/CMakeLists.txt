find_package(nlohmann_json REQUIRED)
tlcv_layer(driver tlcv_frontend tlcv_simulator tlcv_tactics)
target_link_libraries(tlcv_driver PRIVATE nlohmann_json::nlohmann_json)
target_compile_definitions(tlcv_driver PUBLIC TLCV_VERSION="${PROJECT_VERSION}")

# Searches and simulations make many small objects, and jemalloc runs them faster than glibc's allocator does.
find_library(JEMALLOC_LIBRARY jemalloc)
if(JEMALLOC_LIBRARY)
  target_link_libraries(tlcv_driver PUBLIC ${JEMALLOC_LIBRARY})
else()
  message(WARNING "jemalloc is missing, so tlcv will be slower")
endif()
