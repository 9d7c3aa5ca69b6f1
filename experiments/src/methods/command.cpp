#include "methods/command.hpp"

#include <unistd.h>

#include <cstdlib>
#include <filesystem>

#include "sets/fields.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::experiment {
namespace {

bool is_among(char c, std::string_view characters) {
  return characters.find(c) != std::string_view::npos;
}

/// Takes what stands before the closing quote from `rest`, and the quote too.
std::string take_quoted(char mark, std::string_view& rest) {
  std::string text;
  for (; !rest.empty() && rest.front() != mark; rest.remove_prefix(1)) {
    if (mark == '"' && rest.size() > 1 && rest[0] == '\\' && is_among(rest[1], "\"\\$`"))
      rest.remove_prefix(1);
    text += rest.front();
  }
  if (rest.empty()) reject("a {} is never closed", mark);
  rest.remove_prefix(1);
  return text;
}

bool is_runnable(const std::filesystem::path& file) {
  std::error_code absent;
  return std::filesystem::is_regular_file(file, absent) && access(file.c_str(), X_OK) == 0;
}

}  // namespace

std::vector<std::string> split_command(std::string_view command) {
  std::vector<std::string> words;
  bool in_word = false;
  while (!command.empty()) {
    const char c = command.front();
    command.remove_prefix(1);
    if (c == '\\' && command.starts_with('\n')) {
      command.remove_prefix(1);
      continue;
    }
    if (is_among(c, " \t\n")) {
      in_word = false;
      continue;
    }
    // Within a word they are left alone, as in a file named a;b.
    if (!in_word && is_among(c, "|&;<>"))
      reject("no shell runs the command, so {} would do nothing; quote it, or use sh -c '...'", c);
    if (!in_word) words.emplace_back();
    in_word = true;
    if (c == '\'' || c == '"') {
      words.back() += take_quoted(c, command);
    } else if (c == '\\' && !command.empty()) {
      words.back() += command.front();
      command.remove_prefix(1);
    } else {
      words.back() += c;
    }
  }
  if (words.empty()) reject("the command is empty");
  return words;
}

std::string find_program(const std::string& word) {
  std::error_code absent;
  const bool is_here = std::filesystem::exists(word, absent);
  if (word.find('/') != std::string::npos) {
    if (is_runnable(word)) return word;
    reject("cannot start {}: {}", word, is_here ? "it is not executable" : "there is no such file");
  }
  const char* path = std::getenv("PATH");
  for (const std::filesystem::path folder :
       split_at(path != nullptr ? path : "/usr/bin:/bin", ':')) {
    if (is_runnable(folder / word)) return folder / word;
  }
  reject("cannot start {}: it is not on the PATH{}", quote(word),
         is_here ? "; for the file in this folder, write ./" + word : "");
}

}  // namespace rap::experiment
