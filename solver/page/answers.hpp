#pragma once

// What the page is sent. messages.d.ts has the same shapes, for its side.

#include "deadline.hpp"
#include "question.hpp"
#include "support/json.hpp"

namespace rap::page {

/// Throws InputError or Stopped, as the requests do.
Json answer_to(const Question& question, cli::Deadline& deadline);

}  // namespace rap::page
