tlcv_tests(simulator tlcv_bench)
