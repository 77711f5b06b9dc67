tlcv_tests(runtime tlcv_runtime)
