cmake_minimum_required(VERSION 3.22)
project(example CXX)

if(RAP_GIT_URL)
  include(FetchContent)
  set(RAP_GIT_TAG main CACHE STRING "The branch, tag or commit to use")
  FetchContent_Declare(rap GIT_REPOSITORY ${RAP_GIT_URL} GIT_TAG ${RAP_GIT_TAG})
  FetchContent_MakeAvailable(rap)
else()
  find_package(rap REQUIRED)
endif()

add_executable(example main.cpp)
target_link_libraries(example PRIVATE rap::rap)
