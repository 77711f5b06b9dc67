find_package(rapidcheck REQUIRED)
tlcv_tests(frontend tlcv_frontend rapidcheck)

if(TARGET tlcv)
  # Debian's own Python is the one that has Debian's modules.
  find_program(SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)
  foreach(name limits schema)
    add_test(NAME frontend_${name} COMMAND ${SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py $<TARGET_FILE:tlcv>)
  endforeach()
endif()
