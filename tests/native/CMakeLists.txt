# The kernels and their check alone, which need no Python for the processor that they run on.
cmake_minimum_required(VERSION 3.18...3.31)
project(check_kernels LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)  # There are none, and Clang 16 would need another tool for it.
set(NATIVE ${PROJECT_SOURCE_DIR}/../../gbaudit/engine/native)
include_directories(${NATIVE})
add_compile_options(-Wall -Wextra -Werror)

add_subdirectory(${NATIVE}/kernels kernels)
add_executable(check_kernels check_kernels.cpp check_wide.cpp)
target_compile_options(check_kernels PRIVATE -O1)
target_link_libraries(check_kernels PRIVATE kernels)
