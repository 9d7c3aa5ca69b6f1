#include "records/referee.hpp"

#include <array>
#include <atomic>
#include <future>

#include "rap/certificate.hpp"
#include "rap/output.hpp"
#include "records/record.hpp"
#include "support/files.hpp"
#include "support/process.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::experiment {
namespace {

/// Python takes longer to start than to check a small certificate.
constexpr std::size_t kCertificatesInOneCall = 8;

Referee::Ruling ruling_of(const std::string& name, const std::string& line) {
  using enum Referee::Verdict;
  Referee::Verdict verdict = refused;
  for (const Referee::Verdict own : {confirmed, undecided, not_covered})
    verdict = line.starts_with(to_string(own)) ? own : verdict;
  const std::size_t end_of_file = line.find(".json: ");
  return {name, verdict, end_of_file == std::string::npos ? line : line.substr(end_of_file + 7)};
}

}  // namespace

std::string_view to_string(Referee::Verdict verdict) {
  constexpr std::array kWords{"CONFIRMED", "REFUSED", "UNDECIDED", "NOT COVERED"};
  return kWords.at(static_cast<std::size_t>(verdict));
}

std::string Referee::bar_to(const Instance& instance) {
  const Problem& problem = instance.problem;
  const bool is_rrap =
      problem.has_choices() && !problem.structure() && instance.question == Instance::Question{};
  return is_rrap ? "" : bar_to_certificate(instance);
}

void Referee::submit(std::string name, const Instance& instance, const Solution& solution,
                     const std::filesystem::path& stem) {
  pass_over({std::move(name), Verdict::not_covered, bar_to(instance)});
  if (!claims_.back().ruling.words.empty()) return;
  const Problem& problem = instance.problem;
  const bool is_rrap = problem.has_choices();
  std::vector<std::string> texts{is_rrap ? to_json(instance)
                                         : to_certificate(instance, solution.design)};
  if (is_rrap)
    texts.push_back(to_json(
        problem,
        Result{.status = Status::optimal, .solution = solution, .iterations = {}, .notes = {}}));
  std::vector<std::string>& files = written_[join(texts, "")];
  for (std::size_t k = files.size(); k < texts.size(); ++k) {
    create_folder(stem.parent_path());
    write_file(files.emplace_back(stem.string() + (k == 0 ? ".json" : "-design.json")), texts[k]);
  }
  claims_.back().files = files;
}

/// Gives a line for each claim.
std::vector<std::string> Referee::check(const std::vector<std::string>& files,
                                        bool has_choices) const {
  std::vector<std::string> words{
      "python3", checkers_ / (has_choices ? "check_rrap.py" : "check_certificate.py"),
      fmt::format("--seconds={}", seconds_), "--"};
  words.insert(words.end(), files.begin(), files.end());
  const ProgramRun run = run_program(words, "");
  std::vector<std::string> lines;
  for (std::size_t start = 0, end = 0; (end = run.output.find('\n', start)) != std::string::npos;
       start = end + 1) {
    // The problem follows each verdict, indented.
    if (run.output[start] != ' ') lines.push_back(run.output.substr(start, end - start));
  }
  if (lines.size() != (has_choices ? 1 : files.size()))
    reject("python3 (3.10 or later) could not run {}: {}", words[1], trim(run.errors));
  return lines;
}

std::vector<Referee::Ruling> Referee::rule(int jobs) const {
  struct Call {
    std::vector<std::string> files;
    bool has_choices;
    std::vector<std::string> lines{};
  };
  std::vector<Call> calls;
  for (const auto& [contents, files] : written_) {
    const bool has_choices = files.size() > 1;
    if (has_choices || calls.empty() || calls.back().has_choices ||
        calls.back().files.size() == kCertificatesInOneCall)
      calls.push_back({{}, has_choices});
    calls.back().files.insert(calls.back().files.end(), files.begin(), files.end());
  }
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t k = next++; k < calls.size(); k = next++)
      calls[k].lines = check(calls[k].files, calls[k].has_choices);
  };
  std::vector<std::future<void>> workers(static_cast<std::size_t>(jobs));
  for (std::future<void>& worker : workers) worker = std::async(std::launch::async, work);
  for (std::future<void>& worker : workers) worker.get();

  std::map<std::string, std::string> lines;
  for (const Call& call : calls) {
    for (std::size_t k = 0; k < call.lines.size(); ++k) lines[call.files[k]] = call.lines[k];
  }
  std::vector<Ruling> rulings;
  rulings.reserve(claims_.size());
  for (const auto& [ruling, files] : claims_)
    rulings.push_back(files.empty() ? ruling : ruling_of(ruling.name, lines.at(files.front())));
  return rulings;
}

}  // namespace rap::experiment
