tlcv_tests(failures tlcv_frontend tlcv_simulator tlcv_tactics)
target_sources(failures_tests PRIVATE ../theorems/support.cpp)
