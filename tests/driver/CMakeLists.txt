if(NOT TARGET tlcv)
  return()
endif()
tlcv_tests(driver tlcv_driver)
