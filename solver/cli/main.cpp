#include "commands.hpp"
#include "serve.hpp"

int main(int argc, char** argv) {
  return rap::cli::run_rap({argv, static_cast<std::size_t>(argc)}, rap::page::serve_command());
}
