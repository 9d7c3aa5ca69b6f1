#pragma once

#include "command_line.hpp"

namespace rap::page {

/// `rap serve`.
cli::Command serve_command();

}  // namespace rap::page
