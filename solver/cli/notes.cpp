#include "notes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>

#include "support/files.hpp"

namespace rap::cli {

Notes::Notes() : waits_(prints_to_standard_error()) {}

Notes::~Notes() {
  for (const auto& [note, line] : waiting_) std::fputs(line.c_str(), stderr);
}

void Notes::show(const std::string& note, const std::string& line) {
  if (std::ranges::count(seen_, note) > 0) return;
  seen_.push_back(note);
  if (waits_) {
    waiting_.emplace_back(note, line);
  } else {
    fmt::print(stderr, "{}", line);
  }
}

Host Notes::host() {
  return {terminal().read,
          [this](const std::string& note) { show(note, "rap: note: " + note + "\n"); }};
}

void Notes::add(const std::vector<std::string>& notes, bool in_document) {
  for (const std::string& note : notes) show(note, "rap: " + note + "\n");
  if (!in_document) return;
  std::erase_if(waiting_,
                [&](const auto& entry) { return std::ranges::count(notes, entry.first) > 0; });
}

}  // namespace rap::cli
