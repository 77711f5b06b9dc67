# Generators and harnesses, shared by the soundness tests and the long measurements.
# They spend their time in the libraries, so they are compiled for build speed.
add_compile_options(-O0)
find_package(CLI11 REQUIRED)
tlcv_layer(bench tlcv_driver)
add_executable(tlcv_trials main.cpp)
target_link_libraries(tlcv_trials PRIVATE tlcv_bench CLI11::CLI11)
