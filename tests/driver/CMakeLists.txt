tlcv_tests(driver tlcv_driver)
