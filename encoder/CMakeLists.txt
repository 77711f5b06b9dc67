find_path(Z3_INCLUDE_DIR z3++.h REQUIRED)
find_library(Z3_LIBRARY z3 REQUIRED)
tlcv_layer(encoder tlcv_logic ${Z3_LIBRARY})
target_include_directories(tlcv_encoder SYSTEM PRIVATE ${Z3_INCLUDE_DIR})
