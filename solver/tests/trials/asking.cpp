#include "asking.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <thread>

#include "commands.hpp"
#include "invocation.hpp"
#include "problem/layout.hpp"
#include "requests.hpp"
#include "support/files.hpp"
#include "support/json.hpp"
#include "support/process.hpp"

namespace rap::test {
namespace {

/// The oracle's number of a copied block, which is in its name.
std::size_t number_of(const std::string& block) { return std::stoul(block.substr(1)); }

Solution solution_of(const RandomProblem& made, const Problem& problem,
                     const Candidate& candidate) {
  Solution solution;
  for (std::size_t i = 0; i < candidate.ways.size(); ++i) {
    const auto& [counts, unit] = candidate.ways[i];
    for (std::size_t j = 0; j < counts.size(); ++j) {
      if (counts[j] > 0 && made.catalog.subsystems[i].components[j].range)
        solution.choices.push_back({i, j, Probability::parse(fmt::format("{:.15f}", unit.works))});
    }
    solution.design.push_back(counts);
  }
  if (!problem.structure() || problem.structure()->copied_blocks().empty()) return solution;
  solution.design.emplace_back();
  for (const std::string& block : problem.structure()->copied_blocks())
    solution.design.back().push_back(candidate.copies[number_of(block)]);
  return solution;
}

/// One for each thread, which goes with it.
struct Folder {
  Folder()
      : path(std::filesystem::temp_directory_path() /
             fmt::format("rap-trials-{}-{}", getpid(),
                         std::hash<std::thread::id>()(std::this_thread::get_id()))) {
    std::filesystem::create_directory(path);
  }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
  }

  std::filesystem::path path;
};

std::string json_from_requests(const std::string& command, const std::vector<std::string>& words) {
  const cli::Arguments arguments = cli::parse_rap(command, words);
  cli::Deadline deadline(arguments, {.isolate_cbc = true});
  const cli::Host host{cli::terminal().read, [](const std::string&) {}};
  const auto json = [](const auto& answer) { return to_json(answer.first, answer.second); };
  return command == "solve"      ? json(cli::ask_solve(arguments, host, deadline))
         : command == "evaluate" ? json(cli::ask_evaluate(arguments, host, deadline))
                                 : json(cli::ask_frontier(arguments, host, deadline));
}

std::string json_from_program(const std::string& program, const std::string& command,
                              std::vector<std::string> words) {
  words.insert(words.begin(), {program, command});
  const ProgramRun run = run_program(std::move(words), "");
  if (run.output.empty()) throw InputError(run.errors);
  return run.output;
}

Solution read_solution(const Problem& problem, const Json& json) {
  const std::string text = dump(json);
  Solution solution{empty_design(problem), {}};
  if (!json.at("design").empty())
    solution = {parse_design(text, "the answer", problem),
                {},
                {},
                parse_choices(text, "the answer", problem)};
  solution.evaluation.reliability = json.at("reliability");
  solution.evaluation.unreliability = json.at("unreliability");
  solution.evaluation.log_reliability =
      json.at("log_reliability").is_null() ? -HUGE_VAL : json.at("log_reliability").get<double>();
  for (const std::string& name : problem.catalog().resources)
    solution.evaluation.resources.push_back(Decimal::parse(json.at("resources").at(name).dump()));
  return solution;
}

Result read_result(const Problem& problem, const Json& json) {
  Result result;
  for (int k = 0; k <= static_cast<int>(Status::failed); ++k) {
    if (json.at("status") == to_string(static_cast<Status>(k)))
      result.status = static_cast<Status>(k);
  }
  result.notes = json.at("notes").get<std::vector<std::string>>();
  for (const Json& method : json.value("route", Json::array())) result.route.push_back({method});
  if (json.contains("points")) return result;
  if (!json.at("reliability").is_null()) result.solution = read_solution(problem, json);
  result.upper_bound = json.at("upper_bound");
  result.loss_bound = result.upper_bound < 0.5
                          ? -std::log(std::max(result.upper_bound, 1e-300))
                          : -std::log1p(-json.at("unreliability_bound").get<double>());
  if (!json.at("expected_cost").is_null())
    result.expected_cost = json.at("expected_cost").get<double>();
  if (!json.at("cost_bound").is_null()) result.cost_bound = json.at("cost_bound").get<double>();
  return result;
}

}  // namespace

Reply ask_library(const RandomProblem& made, const Problem& problem, const Query& query,
                  const ExactOptions& options) {
  if (query.question == Question::target)
    return {solve_cheapest(problem, Probability::from_exposure(query.allowed_loss),
                           query.cost_name(), options)};
  if (query.question == Question::failure_cost)
    return {solve_least_expected_cost(problem, query.failure_cost, query.cost_name(), options)};
  if (query.question == Question::weakest) return {solve_weakest(problem, options)};
  if (query.question == Question::frontier) {
    const std::vector<std::string> axes = query.axis_names();
    Frontier found = query.points > 0 ? sample_frontier(problem, axes, query.points, options)
                                      : trace_frontier(problem, axes, options);
    Reply reply{{}, std::move(found.points)};
    std::tie(reply.result.status, reply.result.notes, reply.result.route) =
        std::tie(found.status, found.notes, found.route);
    return reply;
  }
  Reply reply{solve_exact(problem, options)};
  if (query.question != Question::evaluate) return reply;
  reply.given = solution_of(made, problem, query.given);
  reply.given.evaluation = check(problem.with_choices(reply.given.choices), reply.given.design);
  require_consistent(reply.given.evaluation, reply.result);
  return reply;
}

Reply ask_command(const RandomProblem& made, const Problem& problem, const Query& query,
                  const std::optional<std::string>& program) {
  thread_local const Folder folder;
  const Invocation call = invocation_of(made, query);
  std::vector<std::string> words = call.flags;
  words.insert(words.end(), {"--format=json", "--time-limit=20"});
  for (const auto& [flag, text] : call.files) {
    const std::string file = folder.path / fmt::format("file{}", words.size());
    if (!(std::ofstream(file) << text << std::flush))
      throw std::runtime_error("cannot write " + file);
    words.push_back(flag + file);
  }
  const Json json = parse_json(program ? json_from_program(*program, call.command, words)
                                       : json_from_requests(call.command, words));
  if (query.question == Question::evaluate) {
    Reply reply{read_result(problem, json.at("best")), {}, read_solution(problem, json)};
    reply.given.evaluation.violations = json.at("violations").get<std::vector<std::string>>();
    return reply;
  }
  Reply reply{read_result(problem, json)};
  for (const Json& point : json.value("points", Json::array()))
    reply.points.push_back(read_solution(problem, point));
  return reply;
}

Candidate candidate_of(const RandomProblem& made, const Problem& problem,
                       const Solution& solution) {
  Candidate candidate;
  for (std::size_t i = 0; i < problem.subsystems().size(); ++i)
    candidate.ways.push_back({solution.design.at(i)});
  for (const auto& [i, j, chance] : solution.choices)
    candidate.ways[i].unit = {chance.works(), chance.fails()};
  if (!made.structure) return candidate;
  candidate.copies.assign(made.structure->blocks.size(), 1);
  const std::vector<std::string>& blocks = problem.structure().value().copied_blocks();
  for (std::size_t k = 0; k < blocks.size(); ++k)
    candidate.copies[number_of(blocks[k])] = solution.design.back()[k];
  return candidate;
}

}  // namespace rap::test
