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

# Debian's own Python is the one that has Debian's modules.
find_program(SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)

# Makes a test PREFIX_NAME of each test_NAME.py in the current folder. They find the program in $TLCV.
function(tlcv_script_tests prefix)
  if(NOT TARGET tlcv)
    return()
  endif()
  file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
  foreach(script ${scripts})
    get_filename_component(name ${script} NAME_WE)
    string(REPLACE test_ ${prefix}_ name ${name})
    add_test(NAME ${name} COMMAND ${SYSTEM_PYTHON} -B ${script})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT TLCV=$<TARGET_FILE:tlcv>)
  endforeach()
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
  get_filename_component(folder ${suite} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
