tlcv_script_tests(inputs)
