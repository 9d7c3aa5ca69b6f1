#include "commands.hpp"

int main(int argc, char** argv) {
  return rap::cli::run_rap({argv, static_cast<std::size_t>(argc)});
}
