# Writes the header OUTPUT with the commit of SOURCE, touching it only when that changes.
execute_process(COMMAND git rev-parse HEAD WORKING_DIRECTORY ${SOURCE} RESULT_VARIABLE failed
                OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
if(failed)
  set(commit unknown)
else()
  execute_process(COMMAND git status --porcelain -- CMakeLists.txt solver experiments
                  WORKING_DIRECTORY ${SOURCE} OUTPUT_VARIABLE changes)
  if(changes)
    string(APPEND commit -dirty)
  endif()
endif()
file(CONFIGURE OUTPUT ${OUTPUT} CONTENT "#define RAP_COMMIT \"${commit}\"\n")
