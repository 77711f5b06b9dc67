find_package(rapidcheck REQUIRED)
tlcv_tests(frontend tlcv_frontend rapidcheck)
tlcv_script_tests(frontend)
