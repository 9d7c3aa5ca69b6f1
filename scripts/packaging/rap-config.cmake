# The library is static, so its users link its dependencies too.
include(CMakeFindDependencyMacro)
find_dependency(fmt)
find_dependency(Iconv)
find_dependency(Threads)
find_dependency(PkgConfig)
pkg_check_modules(RAP_CBC REQUIRED QUIET IMPORTED_TARGET cbc)
pkg_check_modules(RAP_GMP REQUIRED QUIET IMPORTED_TARGET gmpxx)
include(${CMAKE_CURRENT_LIST_DIR}/rap-targets.cmake)
