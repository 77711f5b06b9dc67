tlcv_script_tests(report)
