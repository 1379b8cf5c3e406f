# The oldest C library that the package runs on: that of RHEL 8 and its rebuilds.
c_stdlib: [sysroot]
c_stdlib_version: ["2.28"]
