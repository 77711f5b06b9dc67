cmake_minimum_required(VERSION 3.20)
project(tlcv VERSION 0.1.0 DESCRIPTION "Automatic verifier for distributed protocols" LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2")

option(TLCV_WARNINGS_AS_ERRORS "Fail the build on a compiler warning" OFF)
# GCC 12 reports overlaps and uninitialised reads inside libstdc++ that are not there.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers
  "$<$<CXX_COMPILER_ID:GNU>:-Wno-restrict;-Wno-maybe-uninitialized>" $<$<BOOL:${TLCV_WARNINGS_AS_ERRORS}>:-Werror>)

include(CTest)
include(GNUInstallDirs)
find_package(fmt REQUIRED)

# Makes the library tlcv_NAME from the current folder's sources.
function(tlcv_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(tlcv_${name} STATIC ${sources})
  target_include_directories(tlcv_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(tlcv_${name} PUBLIC fmt::fmt ${ARGN})
endfunction()

foreach(layer logic frontend simulator encoder obligations rules tactics driver runtime report lsp cli)
  add_subdirectory(${layer})
endforeach()

if(BUILD_TESTING)
  add_subdirectory(bench)
  add_subdirectory(tests)
endif()

install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(DIRECTORY docs examples library protocols faulty schema DESTINATION ${CMAKE_INSTALL_DOCDIR})

include(packaging/debian.cmake)
