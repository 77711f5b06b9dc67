find_package(doctest REQUIRED)

# Tests spend their time in the libraries, so they are compiled for build speed.
add_compile_options(-O0)

add_library(tlcv_test_main STATIC main.cpp)
target_link_libraries(tlcv_test_main PUBLIC doctest::doctest)
target_compile_definitions(tlcv_test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
  TLCV_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# Makes the test program NAME_tests from the current folder's sources.
function(tlcv_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name}_tests ${sources})
  target_link_libraries(${name}_tests PRIVATE tlcv_test_main ${ARGN})
  add_test(NAME ${name} COMMAND ${name}_tests)
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
  get_filename_component(folder ${suite} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
