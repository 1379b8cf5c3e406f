#include "gridmend/program.hpp"

int main(int argc, char** argv) { return gridmend::run_program(argc, argv); }
