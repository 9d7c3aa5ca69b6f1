#pragma once

#include <cstddef>

namespace rap::page {

/// For one job.
struct JobLimits {
  double seconds;
  std::size_t bytes;
};

struct ServerOptions {
  int port;  ///< 0 for any that is free.
  bool opens_browser;
  JobLimits limits;
};

/// Prints its address, and serves until Ctrl-C. Throws InputError if it cannot listen.
void run_server(const ServerOptions& options);

}  // namespace rap::page
