tlcv_tests(rules tlcv_frontend tlcv_simulator tlcv_tactics tlcv_report)
target_sources(rules_tests PRIVATE ../theorems/support.cpp)
