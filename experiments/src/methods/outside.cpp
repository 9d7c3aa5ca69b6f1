// A method that is someone's program. Nothing that it prints is believed.

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <cstring>
#include <map>

#include "methods/command.hpp"
#include "methods/design_line.hpp"
#include "methods/supervisor.hpp"
#include "sets/fields.hpp"
#include "sets/names.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::experiment {
namespace {

/// Keeps the start and the end of any amount of text.
class Log {
 public:
  void add(std::string_view text) {
    bytes_ += text.size();
    const std::size_t room = std::min(text.size(), kHalf - start_.size());
    start_ += text.substr(0, room);
    end_ += text.substr(room);
    if (end_.size() > 2 * kHalf) end_.erase(0, end_.size() - kHalf);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_; }
  [[nodiscard]] bool is_cut() const { return bytes_ > 2 * kHalf; }
  [[nodiscard]] std::string text() const {
    if (!is_cut()) return start_ + end_;
    return fmt::format("{}\n[{} bytes are left out here]\n{}", start_, bytes_ - 2 * kHalf,
                       end_.substr(end_.size() - kHalf));
  }

 private:
  static constexpr std::size_t kHalf = std::size_t{256} << 10;
  std::size_t bytes_ = 0;
  std::string start_;
  std::string end_;
};

/// Sorts a program's output into designs and log.
class Listener {
 public:
  Listener(const Request& request, Trace& trace) : request_(request), trace_(trace) {
    for (const Subsystem& subsystem : request.instance.problem.subsystems())
      longest_line_ += 64 * subsystem.components.size();
  }

  void hear_output(std::string_view bytes, double seconds) {
    heard_at_ = seconds;
    while (!bytes.empty()) {
      const std::size_t length = std::min(bytes.find('\n'), bytes.size() - 1) + 1;
      line_ += bytes.substr(0, length);
      bytes.remove_prefix(length);
      is_overlong_ |= line_.size() > longest_line_;
      if (is_overlong_ || line_.back() == '\n') end_line();
    }
  }

  void hear_errors(std::string_view bytes) {
    constexpr std::size_t kKept = 1000;
    log_.add(bytes);
    last_errors_ += bytes;
    last_errors_.erase(0, last_errors_.size() - std::min(last_errors_.size(), kKept));
  }

  /// Takes a last line that has no ending, and returns what the row should say of the output.
  std::vector<std::string> finish() {
    if (!line_.empty()) end_line();
    trace_.log = log_.text();
    std::vector<std::string> notes;
    if (faulty_lines_ > 0) {
      notes.push_back(fmt::format("{} no design: {}",
                                  faulty_lines_ == 1
                                      ? "a line with counts was"
                                      : fmt::format("{} lines with counts were", faulty_lines_),
                                  last_fault_));
    }
    if (!unused_key_.empty())
      notes.push_back(fmt::format("its key {} is unused", quote(unused_key_)));
    if (log_.is_cut()) {
      notes.push_back(fmt::format("flooded its output with {:.1f} MiB, so its log is cut",
                                  static_cast<double>(log_.bytes()) / (1 << 20)));
    }
    return notes;
  }

  /// The last line of standard error, which mostly says why a program failed.
  [[nodiscard]] std::string last_error() const {
    const std::vector<std::string> lines = split_at(last_errors_, '\n');
    return lines.empty() ? "" : join(wrap(printable(lines.back()), 200, 1), "");
  }

 private:
  void end_line() {
    if (is_overlong_ || heard_at_ > request_.seconds || !takes_design()) log_.add(line_);
    is_overlong_ &= line_.back() != '\n';
    line_.clear();
  }

  bool takes_design() {
    try {
      std::optional<Offer> offer = read_design_line(line_, request_.instance.problem);
      if (!offer) return false;
      offer->seconds = heard_at_;
      if (unused_key_.empty()) unused_key_ = offer->unused_key;
      trace_.add(std::move(*offer));
      return true;
    } catch (const InputError& error) {
      ++faulty_lines_;
      last_fault_ = error.what();
      return false;
    }
  }

  const Request& request_;
  Trace& trace_;
  Log log_;
  std::size_t longest_line_ = std::size_t{1} << 20;
  std::string line_;
  bool is_overlong_ = false;
  double heard_at_ = 0;
  std::size_t faulty_lines_ = 0;
  std::string last_fault_;
  std::string unused_key_;
  std::string last_errors_;
};

/// The status, and a note unless all went well.
std::pair<std::string, std::string> describe_landing(const Landing& landing, const Request& request,
                                                     bool has_design,
                                                     const std::string& last_error) {
  const std::string said = last_error.empty() ? "" : ": " + last_error;
  switch (landing.cause) {
    case Landing::Cause::time:
      return {
          has_design ? "time_limit" : "hung",
          fmt::format("{}killed at the time limit of {} s",
                      has_design ? "" : "hung, or did not flush its output: ", request.seconds)};
    case Landing::Cause::memory:
      return {"out_of_memory", fmt::format("killed for taking more than {} MiB of memory",
                                           request.memory_bytes >> 20)};
    case Landing::Cause::signal:
      return {"crashed", fmt::format("crashed with signal {} ({}){}", landing.code,
                                     strsignal(landing.code), said)};
    case Landing::Cause::exit:
      break;
  }
  if (landing.code != 0)
    return {"crashed", fmt::format("crashed with exit status {}{}", landing.code, said)};
  return {"finished", has_design ? "" : "ended without printing a design"};
}

/// In one pass, so that a value is never searched for names.
std::string filled_in(std::string_view word, const Request& request) {
  const std::map<std::string_view, std::string> values{
      {"{instance}", request.instance_file.string()},
      {"{seed}", std::to_string(request.seed)},
      {"{seconds}", fmt::format("{}", request.seconds)}};
  std::string filled;
  while (!word.empty()) {
    const auto found =
        std::ranges::find_if(values, [&](const auto& own) { return word.starts_with(own.first); });
    filled += found == values.end() ? word.substr(0, 1) : found->second;
    word.remove_prefix(found == values.end() ? 1 : found->first.size());
  }
  return filled;
}

/// Of the program, if it is named by its path, and of the scripts among its words. Other files may
/// be ones that it writes.
Json code_hashes(const std::vector<std::string>& words) {
  Json hashes = Json::object();
  const auto add = [&](const std::string& file) {
    std::error_code absent;
    if (std::filesystem::file_size(file, absent) <= kMaxFileBytes)
      hashes[file] = sha256(read_file(file));
  };
  const auto add_if_script = [&](const std::string& file) {
    const std::string extension = lower_case(std::filesystem::path(file).extension().string());
    if (listed(" .jar .jl .js .lua .m .pl .py .r .rb .sh ", extension)) add(file);
  };
  if (words.front().find('/') != std::string::npos) add(words.front());
  for (std::size_t k = 0; k < words.size(); ++k) {
    add_if_script(words[k]);
    if (k > 0 && words[k - 1] == "-m") add(words[k] + ".py");
    if (k == 0 || words[k - 1] != "-c") continue;
    std::string line = words[k];  // Of a shell.
    std::ranges::replace_if(
        line, [](char c) { return std::strchr(";|&()'\"", c) != nullptr; }, ' ');
    std::ranges::for_each(split_at(line, ' '), add_if_script);
  }
  return hashes;
}

class Outside : public Method {
 public:
  Outside(const std::string& name, std::vector<std::string> words)
      : Method(name),
        words_(std::move(words)),
        program_(find_program(words_.front())),
        settings_{{"command", words_}, {"code_sha256", code_hashes(words_)}} {}

  [[nodiscard]] bool is_outside() const override { return true; }
  [[nodiscard]] Json settings(const P6Options& /*p6*/) const override { return settings_; }

  [[nodiscard]] Trace run(const Request& request) const override {
    // Python holds back what it prints to a pipe, and would be killed with its designs unsaid.
    setenv("PYTHONUNBUFFERED", "1", 0);
    Trace trace;
    Listener listener(request, trace);
    Launch launch{program_,
                  {},
                  request.seconds,
                  request.memory_bytes,
                  [&](std::string_view bytes, double at) { listener.hear_output(bytes, at); },
                  [&](std::string_view bytes) { listener.hear_errors(bytes); }};
    for (const std::string& word : words_) launch.words.push_back(filled_in(word, request));
    const Landing landing = supervise(launch);
    std::vector<std::string> notes = listener.finish();
    auto [status, ending] =
        describe_landing(landing, request, !trace.offers.empty(), listener.last_error());
    if (!ending.empty()) notes.insert(notes.begin(), ending);
    if (landing.left_behind > 0)
      notes.push_back(fmt::format("left child processes behind: {} killed", landing.left_behind));
    trace.status = std::move(status);
    trace.note = join(notes, "; ");
    trace.seconds = landing.seconds;
    return trace;
  }

 private:
  std::vector<std::string> words_;
  std::string program_;
  Json settings_;
};

/// Braces are common in code, so only a word that ends in a name between them is doubted.
void require_known_placeholders(const std::vector<std::string>& words) {
  for (const std::string& word : words) {
    const std::size_t open = word.rfind('{');
    if (!word.ends_with('}') || open == std::string::npos || (open > 0 && word[open - 1] != '='))
      continue;
    const std::string name = word.substr(open + 1, word.size() - open - 2);
    if (!name.empty() && !listed(" instance seed seconds ", name) &&
        std::ranges::all_of(name, [](unsigned char c) { return std::isalpha(c) != 0 || c == '_'; }))
      reject("{{{}}} is none of {{instance}}, {{seed}} and {{seconds}}", name);
  }
}

}  // namespace

std::unique_ptr<Method> outside_method(const std::string& name, const std::string& command,
                                       int seeds, std::vector<std::string>& notes) {
  const auto lacks = [&](const char* word) { return command.find(word) == std::string::npos; };
  if (lacks("{instance}"))
    notes.push_back(
        fmt::format("the command of {} has no {{instance}}, so it sees no problem", name));
  if (lacks("{seed}") && seeds > 1)
    notes.push_back(fmt::format("the command of {} has no {{seed}}, so its runs are alike", name));
  try {
    std::vector<std::string> words = split_command(command);
    require_known_placeholders(words);
    return std::make_unique<Outside>(name, std::move(words));
  } catch (const InputError& error) {
    reject("--solver {}: {}", name, error.what());
  }
}

}  // namespace rap::experiment
