find_package(PkgConfig REQUIRED)
set(modules)
# rap-config.cmake names the same modules.
foreach(module cbc expat gmpxx libzip mpfr)
  pkg_check_modules(RAP_${module} REQUIRED IMPORTED_TARGET ${module})
  list(APPEND modules PkgConfig::RAP_${module})
endforeach()
find_package(Boost 1.71 REQUIRED CONFIG)
find_package(fmt REQUIRED)
find_package(Iconv REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)

add_library(rap STATIC)
add_library(rap::rap ALIAS rap)
target_compile_features(rap PUBLIC cxx_std_20)
target_include_directories(rap PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                      $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set(dependencies ${modules} fmt::fmt Iconv::Iconv Threads::Threads)
target_link_libraries(rap PRIVATE ${dependencies})

# Some folders of src/, compiled as one piece of the library.
function(rap_add_part name)
  list(TRANSFORM ARGN REPLACE "(.+)" "src/\\1/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  add_library(${name} OBJECT ${sources})
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${name} PRIVATE -fno-semantic-interposition)
  # Without it, Boost before 1.81 uses std::unary_function, which libc++ has dropped.
  target_compile_definitions(${name} PRIVATE BOOST_NO_CXX98_FUNCTION_BASE=)
  target_include_directories(${name} PRIVATE include src)
  target_link_libraries(${name} PRIVATE ${dependencies} Boost::headers nlohmann_json::nlohmann_json)
  target_sources(rap PRIVATE $<TARGET_OBJECTS:${name}>)
endfunction()

rap_add_part(rap_search formula problem checker schemes knapsack configurations modules heuristic exact questions)
rap_add_part(rap_rest support read write generate structure p6 milp)
target_compile_options(rap_rest PRIVATE ${RAP_LIGHT_OPTIMISATION})

# The library with its private headers, for this project's own programs and tests.
add_library(rap_internal INTERFACE)
target_include_directories(rap_internal INTERFACE src)
target_link_libraries(rap_internal INTERFACE rap fmt::fmt nlohmann_json::nlohmann_json)

if(RAP_BUILD_PROGRAMS OR SKBUILD)
  find_package(Boost REQUIRED CONFIG COMPONENTS program_options)
  add_library(rap_command_line STATIC cli/command_line.cpp cli/commands.cpp cli/deadline.cpp
                                      cli/flags.cpp cli/notes.cpp cli/requests.cpp)
  set_target_properties(rap_command_line PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_include_directories(rap_command_line PUBLIC cli)
  target_compile_options(rap_command_line PUBLIC ${RAP_LEAST_OPTIMISATION})
  target_compile_definitions(rap_command_line PRIVATE RAP_VERSION="${PROJECT_VERSION}")
  target_link_libraries(rap_command_line PUBLIC rap_internal Boost::program_options)
  add_subdirectory(page)
endif()

if(SKBUILD)
  add_subdirectory(python)
endif()

if(RAP_BUILD_PROGRAMS)
  add_executable(rap_program cli/main.cpp)
  set_target_properties(rap_program PROPERTIES OUTPUT_NAME rap)
  target_link_libraries(rap_program PRIVATE rap_page)
endif()

if(RAP_BUILD_BENCHMARKS)
  find_package(benchmark REQUIRED)
  add_executable(rap-bench benchmarks/micro.cpp)
  target_compile_definitions(rap-bench PRIVATE RAP_INSTANCES="${PROJECT_SOURCE_DIR}/instances")
  target_link_libraries(rap-bench PRIVATE rap_internal benchmark::benchmark_main)

  add_executable(rap-bench-peer benchmarks/peer.cpp)
  target_link_libraries(rap-bench-peer PRIVATE rap_command_line)
endif()

if(RAP_BUILD_FUZZERS)
  foreach(parser catalog constraints formula structure workbook)
    add_executable(fuzz-${parser} fuzz/${parser}.cpp)
    target_link_libraries(fuzz-${parser} PRIVATE rap_internal PkgConfig::RAP_libzip PkgConfig::RAP_gmpxx)
    target_link_options(fuzz-${parser} PRIVATE -fsanitize=fuzzer)
  endforeach()
endif()

if(RAP_BUILD_TESTS)
  add_subdirectory(tests)
endif()
