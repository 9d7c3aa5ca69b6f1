#include "serve.hpp"

#include "server.hpp"
#include "support/reject.hpp"

namespace rap::page {
namespace {

int serve(const cli::Arguments& arguments) {
  const ServerOptions options{arguments.whole("port").value_or(0),
                              !arguments.has("no-open"),
                              {arguments.number("time-limit").value_or(300),
                               arguments.size("memory-limit").value_or(std::size_t{1} << 30)}};
  if (options.port < 0 || options.port > 65535) reject("--port must be from 0 to 65535");
  if (options.limits.seconds <= 0) reject("--time-limit: the time limit must be above 0 seconds");
#ifdef RAP_HAS_SERVER
  run_server(options);
  return cli::kSuccess;
#else
  reject(
      "this build has no page, as it was made without libcpp-httplib-dev; `make` installs that and "
      "builds it");
#endif
}

}  // namespace

cli::Command serve_command() {
  return {"serve",
          "",
          0,
          0,
          "Open a local page that reads a sheet and finds its best design.",
          "rap serve --port 8080 --no-open",
          {{"The server (Ctrl-C ends it)",
            {{"port", "N", "on 127.0.0.1 (default: any that is free)"},
             {"no-open", "", "only print the address, and start no browser"},
             {"time-limit", "SECONDS", "for each solve (default 300)"},
             {"memory-limit", "SIZE", "for each solve, in MiB or as 500M or 4G (default 1G)"}}}},
          serve};
}

}  // namespace rap::page
