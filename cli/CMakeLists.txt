find_package(CLI11 REQUIRED)
tlcv_layer(cli tlcv_report tlcv_lsp)
target_link_libraries(tlcv_cli PRIVATE CLI11::CLI11)
# It runs once, and CLI11 takes long to optimise. With -O0, the linker would give the whole program its slow std::string.
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS -Og SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(tlcv main.cpp)
target_link_libraries(tlcv PRIVATE tlcv_cli)
set_target_properties(tlcv PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_custom_command(TARGET tlcv POST_BUILD BYPRODUCTS tlcv.1.gz tlcv.bash VERBATIM
  COMMAND tlcv man-page > tlcv.1
  COMMAND gzip -9nf tlcv.1
  COMMAND tlcv bash-completion > tlcv.bash)

install(TARGETS tlcv)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/tlcv.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/tlcv.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
  RENAME tlcv)
