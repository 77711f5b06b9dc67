find_package(yaml-cpp REQUIRED)
# The target has a namespace from version 0.8 on.
if(TARGET yaml-cpp::yaml-cpp)
  tlcv_layer(frontend tlcv_logic yaml-cpp::yaml-cpp)
else()
  tlcv_layer(frontend tlcv_logic yaml-cpp)
endif()

# The built-in library is examples/ and library/, compiled in.
file(GLOB library_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*.yaml ${PROJECT_SOURCE_DIR}/library/*.yaml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${library_files})
set(LIBRARY_ENTRIES "")
foreach(path ${library_files})
  get_filename_component(name ${path} NAME_WE)
  file(READ ${path} text)
  string(APPEND LIBRARY_ENTRIES "      {\"${name}\", R\"tlcv_library(${text})tlcv_library\"},\n")
endforeach()
configure_file(library.cpp.in library.cpp @ONLY)
target_sources(tlcv_frontend PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/library.cpp)
