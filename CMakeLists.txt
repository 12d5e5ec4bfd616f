cmake_minimum_required(VERSION 3.20)
project(bnp LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

set(BNP_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")
if(BNP_SANITIZE)
  add_compile_options(-fsanitize=${BNP_SANITIZE} -fno-sanitize-recover=all -g1 -UNDEBUG)
  add_link_options(-fsanitize=${BNP_SANITIZE})
endif()

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE searches CONFIGURE_DEPENDS feasibility/cpp/*.cpp)
file(GLOB bindings CONFIGURE_DEPENDS feasibility/cpp/bindings/*.cpp)
list(REMOVE_ITEM searches ${bindings})

# nanobind optimises its module for size, so the searches are a library of their own.
add_library(searches STATIC ${searches})
target_include_directories(searches PUBLIC feasibility/cpp)
target_compile_options(searches PRIVATE -Wall -Wextra)
target_link_libraries(searches PUBLIC Threads::Threads)
# Parsing these again for each file is much of the time that an install takes.
target_precompile_headers(searches PRIVATE
  <algorithm> <array> <atomic> <bitset> <chrono> <cmath> <functional> <map> <numeric> <optional>
  <span> <unordered_map> <vector>)

nanobind_add_module(_native NOSTRIP ${bindings})
target_link_libraries(_native PRIVATE searches)
install(TARGETS _native LIBRARY DESTINATION feasibility)
