# cmake -S . -B build -DCMAKE_PREFIX_PATH="$(swage config --prefix)" && cmake --build build
cmake_minimum_required(VERSION 3.16)
project(SwageExamples C CXX)

find_package(Swage 1.0 REQUIRED)

add_executable(reweight reweight.c)
target_link_libraries(reweight PRIVATE Swage::Swage)

add_executable(ratio ratio.cc)
target_link_libraries(ratio PRIVATE Swage::Swage)

# A plugin needs the headers, and not the library.
add_library(form_factor MODULE plugins/form_factor.c)
target_include_directories(form_factor PRIVATE ${Swage_INCLUDE_DIR})
