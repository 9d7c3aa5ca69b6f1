#pragma once

// The commands of `rap-experiment`. Each returns its exit status.

#include "command_line.hpp"
#include "sets/setup.hpp"

namespace rap::experiment {

Setup setup_of(const cli::Arguments& arguments);
/// From --jobs, or one for each processor.
int jobs_of(const cli::Arguments& arguments);

int run_command(const cli::Arguments& arguments);
int report_command(const cli::Arguments& arguments);
int compare_command(const cli::Arguments& arguments);
int score_command(const cli::Arguments& arguments);

int list_command(const cli::Arguments& arguments);
int instances_command(const cli::Arguments& arguments);
int verdicts_command(const cli::Arguments& arguments);

int verify_command(const cli::Arguments& arguments);
int certify_command(const cli::Arguments& arguments);

}  // namespace rap::experiment
