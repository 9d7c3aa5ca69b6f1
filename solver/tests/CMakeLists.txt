file(GLOB sources CONFIGURE_DEPENDS trials/*.cpp)
add_library(rap_trials STATIC ${sources})
target_link_libraries(rap_trials PUBLIC rap_internal)
target_compile_options(rap_trials PRIVATE $<$<CONFIG:Release>:-O1>)

add_executable(rap-soak soak.cpp)
target_link_libraries(rap-soak PRIVATE rap_trials rap_command_line)

file(GLOB sources CONFIGURE_DEPENDS main.cpp test_*.cpp)
add_executable(rap-tests ${sources})
target_compile_definitions(rap-tests PRIVATE RAP_INSTANCES="${PROJECT_SOURCE_DIR}/instances"
                                             DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
target_compile_options(rap-tests PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(rap-tests PRIVATE rap_trials doctest::doctest PkgConfig::RAP_gmpxx PkgConfig::RAP_mpfr)
set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

include(${doctest_DIR}/doctest.cmake)
doctest_discover_tests(rap-tests)
rap_add_pytest(test_cases.py)
rap_add_pytest(test_plant.py)
rap_add_pytest(test_rap_command.py)
rap_add_pytest(test_release.py)
rap_add_pytest(test_stopping.py)
rap_add_pytest(test_tutorial.py)
rap_add_pytest(test_workbooks.py)
rap_add_pytest(test_writing_files.py)

foreach(release 0.1.0 0.2.0)
  add_executable(rap-release-${release} release-${release}/program.cpp)
  target_compile_options(rap-release-${release} PRIVATE -O0)
  target_link_libraries(rap-release-${release} PRIVATE rap::rap)
  add_test(NAME release-${release} COMMAND rap-release-${release}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/release-${release})
endforeach()
