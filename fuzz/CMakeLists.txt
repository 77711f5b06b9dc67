# A project of its own, since everything in it is built with clang and the sanitizers. See README.md here.
cmake_minimum_required(VERSION 3.20)
project(tlcv_fuzz LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_BUILD_TYPE Fuzz)
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
set(BUILD_TESTING OFF CACHE BOOL "")
add_compile_options(-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS -fsanitize=fuzzer-no-link,address,undefined
  -fno-sanitize-recover=all)
add_link_options(-fsanitize=fuzzer,address,undefined)
add_subdirectory(.. tlcv EXCLUDE_FROM_ALL)

foreach(target file text)
  add_executable(fuzz_${target} ${target}.cpp)
  target_link_libraries(fuzz_${target} PRIVATE tlcv_frontend)
  target_compile_definitions(fuzz_${target} PRIVATE TLCV_SOURCE_DIR="${tlcv_SOURCE_DIR}")
endforeach()
