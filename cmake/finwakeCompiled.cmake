# finwake::compiled. Shared by the source tree and the installed package, so that the consumer's own build compiles it.

# Defines the target from the sources under the include folder `headers`. It is built only if something links to it.
function(finwake_define_compiled_target headers)
    if(TARGET finwake::compiled)
        return()
    endif()
    file(GLOB sources ${headers}/finwake/compiled/*.cpp)
    add_library(finwake_compiled STATIC EXCLUDE_FROM_ALL ${sources})
    add_library(finwake::compiled ALIAS finwake_compiled)
    target_link_libraries(finwake_compiled PUBLIC finwake::finwake)
    target_compile_definitions(finwake_compiled PUBLIC FINWAKE_COMPILED)
endfunction()
