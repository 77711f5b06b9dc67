tlcv_script_tests(corpus)
