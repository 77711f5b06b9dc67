find_package(tsl-robin-map REQUIRED)
tlcv_layer(logic tsl::robin_map)
