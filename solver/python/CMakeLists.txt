find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module Development.SABIModule)
find_package(nanobind CONFIG REQUIRED)
# In nanobind's split mode, one wheel serves every Python from 3.10 on.
nanobind_add_module(_core BACKEND_MODULE nanobind_backend NB_SUPPRESS_WARNINGS NOMINSIZE
                    core.cpp rating.cpp)
target_link_libraries(_core PRIVATE rap_page)
install(TARGETS _core LIBRARY DESTINATION rap)
