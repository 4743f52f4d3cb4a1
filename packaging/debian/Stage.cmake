# Run by CPack on the staged files: what the .deb has and an install to a prefix has not.
set(root "${CPACK_TEMPORARY_DIRECTORY}")

file(MAKE_DIRECTORY "${root}/etc/mediatord")
execute_process(COMMAND "${root}/usr/bin/mediatord" --sample-config
                OUTPUT_FILE "${root}/etc/mediatord/mediatord.conf" COMMAND_ERROR_IS_FATAL ANY)

file(GLOB pages "${root}/usr/share/man/man1/*.1")
execute_process(COMMAND gzip -9 --no-name ${pages} COMMAND_ERROR_IS_FATAL ANY)

# The builder's umask must not decide who may read the package's files.
execute_process(COMMAND chmod -R u=rwX,go=rX "${root}" COMMAND_ERROR_IS_FATAL ANY)
