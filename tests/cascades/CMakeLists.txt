tlcv_tests(cascades tlcv_tactics)
