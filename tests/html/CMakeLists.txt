add_test(NAME html COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/test_page.py)
set_tests_properties(html PROPERTIES ENVIRONMENT TLCV=$<TARGET_FILE:tlcv> TIMEOUT 300)
