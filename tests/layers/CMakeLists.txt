add_test(NAME layers COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/test_layers.py)
add_test(NAME includes COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/test_includes.py)
