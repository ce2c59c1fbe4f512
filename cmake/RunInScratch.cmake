# Runs the list COMMAND in the folder SCRATCH, emptied first so that no run resumes an earlier one.
# If the environment has the pattern EXPECTED_FAILURE, the command must fail with a message that matches it.
file(REMOVE_RECURSE "${SCRATCH}")
file(MAKE_DIRECTORY "${SCRATCH}")
if(NOT DEFINED ENV{EXPECTED_FAILURE})
    execute_process(COMMAND ${COMMAND} WORKING_DIRECTORY "${SCRATCH}" COMMAND_ERROR_IS_FATAL ANY)
    return()
endif()

execute_process(COMMAND ${COMMAND} WORKING_DIRECTORY "${SCRATCH}" RESULT_VARIABLE status ERROR_VARIABLE said)
if(NOT status MATCHES "^[1-9][0-9]*$")
    message(FATAL_ERROR "It must exit with a failure, but its status is ${status}:\n${said}")
elseif(NOT said MATCHES "$ENV{EXPECTED_FAILURE}")
    message(FATAL_ERROR "Its message does not match $ENV{EXPECTED_FAILURE}:\n${said}")
elseif(said MATCHES "finwake: " AND NOT "$ENV{EXPECTED_FAILURE}" MATCHES "finwake: ")
    message(FATAL_ERROR "The library speaks though the program has:\n${said}")
elseif(DEFINED ENV{EXPECT_ONE_LINE} AND NOT said MATCHES "^[^\n]*\n$")
    message(FATAL_ERROR "Its message is not one line:\n${said}")
endif()
