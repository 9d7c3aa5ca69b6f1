#include "commands.hpp"

#include <unistd.h>

#include <algorithm>
#include <csignal>

#include "notes.hpp"
#include "requests.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::cli {
namespace {

template <typename Document>
void print_as(const std::string& format, const Problem& problem, const Document& document) {
  print(format == "json"  ? to_json(problem, document)
        : format == "csv" ? to_csv(problem, document)
                          : to_text(problem, document));
}

template <typename Answer>
void show_route(const Arguments& arguments, const Answer& answer) {
  if (arguments.has("verbose"))
    fmt::print(stderr, "{}", to_text(answer.route, answer.other_work, answer.seconds));
}

int solve(const Arguments& arguments) {
  const std::string format = arguments.choice("format", {"text", "json", "csv"});
  Deadline deadline(arguments, terminal_control());
  Notes notes;
  const auto [problem, result] = ask_solve(arguments, notes.host(), deadline);
  notes.add(result.notes, format != "csv");
  show_route(arguments, result);
  print_as(format, problem, result);
  if (const auto file = arguments.text("svg"); file && result.solution) {
    write_file(*file, to_svg(problem, *result.solution));
  }
  if (result.status == Status::failed) return kInternalFailure;
  return result.solution ? kSuccess : kNoAnswer;
}

int evaluate(const Arguments& arguments) {
  const std::string format = arguments.choice("format", {"text", "json", "csv"});
  Deadline deadline(arguments, terminal_control());
  Notes notes;
  const auto [problem, appraisal] = ask_evaluate(arguments, notes.host(), deadline);
  // First, so that a design with no R(t) gives only the error.
  if (const auto file = arguments.text("plot"))
    write_file(*file, plot_reliability(problem, appraisal.given.design));
  notes.add(problem.catalog().warnings, format != "csv");
  show_route(arguments, appraisal.best);
  print_as(format, problem, appraisal);
  if (const auto file = arguments.text("svg")) write_file(*file, to_svg(problem, appraisal.given));
  return appraisal.given.evaluation.feasible() ? kSuccess : kNoAnswer;
}

int frontier(const Arguments& arguments) {
  const bool json = arguments.choice("format", {"csv", "json"}) == "json";
  Deadline deadline(arguments, terminal_control());
  Notes notes;
  const auto [problem, frontier] = ask_frontier(arguments, notes.host(), deadline);
  notes.add(frontier.notes, json);
  show_route(arguments, frontier);
  print(json ? to_json(problem, frontier) : to_csv(problem, frontier));
  if (frontier.points.empty()) return kNoAnswer;
  if (const auto file = arguments.text("svg")) write_file(*file, to_svg(problem, frontier));
  return kSuccess;
}

void deliver(const Arguments& arguments, const std::string& text) {
  if (const std::string file = arguments.text("output").value_or("-"); file != "-") {
    write_file(file, text);
  } else {
    print(text);
  }
}

int read_command(const Arguments& arguments) {
  const std::string format = arguments.choice("format", {"text", "json", "csv"});
  const Reading reading = ask_read(arguments, terminal()).reading;
  if (format == "csv") std::ranges::for_each(reading.catalog.notes, terminal().note);
  print(format == "json" ? to_json(reading) : format == "csv" ? to_csv(reading) : to_text(reading));
  return kSuccess;
}

int export_command(const Arguments& arguments) {
  const bool mps = arguments.has("format")
                       ? arguments.choice("format", {"lp", "mps"}) == "mps"
                       : arguments.text("output").value_or("").ends_with(".mps");
  const Problem problem = load_problem(arguments, terminal()).problem;
  const ExportedModel model =
      export_model(problem, p6_options(arguments), mps ? ModelFormat::mps : ModelFormat::lp);
  deliver(arguments, model.text);
  if (model.objective_scale != 1) {
    terminal().note(fmt::format("objective scale: {:.0f}; divide a solver's value by it",
                                model.objective_scale));
  }
  return kSuccess;
}

int generate(const Arguments& arguments) {
  const std::string family = arguments.choice("family", {"rising", "opposed", "split"});
  GenerateOptions options;
  options.family = family == "rising"    ? Family::rising
                   : family == "opposed" ? Family::opposed
                                         : Family::split;
  options.subsystems = arguments.whole("subsystems").value_or(options.subsystems);
  options.options = arguments.whole("options").value_or(options.options);
  options.resources = arguments.whole("resources").value_or(options.resources);
  options.r_min = arguments.number("r-min").value_or(options.r_min);
  options.decimals = arguments.whole("decimals").value_or(options.decimals);
  options.seed = static_cast<std::uint64_t>(arguments.whole("seed").value_or(1));
  const Catalog catalog = generate_catalog(options);
  if (arguments.has("topology") != arguments.has("structure"))
    reject("--topology and --structure go together");
  if (const auto file = arguments.text("structure")) {
    const std::vector<std::string> names{"ladder", "layered", "bridges", "tree"};
    const auto topology = static_cast<Topology>(
        std::ranges::find(names, arguments.choice("topology", names)) - names.begin());
    write_file(*file, generate_structure(topology, options));
  }
  deliver(arguments, to_csv(catalog));
  return kSuccess;
}

Program describe_program() {
  const Flag output{"output", "FILE", "write here instead of to standard output"};
  const FlagGroup design_output{"Output",
                                {{"format", "FORMAT", "text (default), json or csv"},
                                 {"svg", "FILE", "also draw the reliability block diagram"}}};
  FlagGroup appraisal_output = design_output;
  appraisal_output.flags.push_back(
      {"plot", "FILE", "also draw R(t) as SVG, with the mission time marked"});
  return {
      "rap",
      "Chooses how many of which components go into each subsystem of a system.\n"
      "A catalog is a sheet: subsystem,component,reliability, then a column for each resource.",
      "Exit status: 0 a design is printed, 1 there is no feasible one, 2 bad input or usage,\n3 an "
      "internal failure.",
      {{"solve",
        "CATALOG",
        1,
        1,
        "Find the best design, and prove it.",
        "rap solve parts.csv --limit cost=130 --limit weight=191",
        {problem_flags(),
         {"The question",
          {{"method", "METHOD", "exact (default), or p6 for the model of Billionnet (2008)"},
           {"target", "R",
            "find the cheapest design that is at least this reliable: 0.999, 99.9% or 1-1e-3"},
           {"failure-cost", "F", "find the least of cost plus F times the chance of failure"},
           {"minimize", "RESOURCE",
            "the cost in those two, or units (default: cost, or the only resource)"},
           {"objective", "OBJECTIVE",
            "system (default), or weakest to raise the least reliable subsystem"}}},
         design_output,
         search_flags(),
         p6_flags(true)},
        solve},
       {"evaluate",
        "CATALOG [DESIGN]",
        1,
        2,
        "Check a design (JSON, or CSV: subsystem,component,count), or the units installed.",
        "rap evaluate parts.csv today.csv --limit cost=130",
        {problem_flags(), appraisal_output, search_flags()},
        evaluate},
       {"frontier",
        "CATALOG",
        1,
        1,
        "List every best trade-off between reliability and one or two resources.",
        "rap frontier parts.csv --resource cost --max-units 4 --svg curve.svg",
        {problem_flags(),
         {"Output",
          {{"resource", "NAME", "trade against this; give one or two (default: the catalog's)",
            true},
           {"points", "N", "give at most N points, spread along the curve"},
           {"format", "FORMAT", "csv (default) or json"},
           {"svg", "FILE", "also draw the curve"}}},
         search_flags()},
        frontier},
       {"read",
        "CATALOG",
        1,
        1,
        "Show how a sheet is understood, and all that it lacks.",
        "rap read plant.xlsx --range A4:H19 --set mttr=8h",
        {problem_flags(),
         {"Output", {{"format", "FORMAT", "text (default), json, or csv for a clean catalog"}}}},
        read_command},
       {"export",
        "CATALOG",
        1,
        1,
        "Write one P6 for another MILP solver.",
        "rap export parts.csv --limit cost=130 --lower-bound 0.98 --epsilon 0.001 --output p6.lp",
        {problem_flags(),
         p6_flags(false),
         {"Output", {{"format", "FORMAT", "lp (default) or mps"}, output}}},
        export_command},
       {"generate",
        "",
        0,
        0,
        "Make a seeded random catalog with no dominated component.",
        "rap generate --family opposed --subsystems 200 --seed 7",
        {{"The catalog",
          {{"family", "FAMILY", "rising (default), opposed or split"},
           {"subsystems", "N", "(default 20)"},
           {"options", "N", "components in each subsystem (default 4)"},
           {"resources", "N", "(default 2)"},
           {"r-min", "R", "the least reliability (default 0.7)"},
           {"decimals", "N", "of the amounts (default 0)"},
           {"seed", "N", "(default 1)"},
           output}},
         {"A structure for it",
          {{"topology", "TOPOLOGY", "ladder, layered, bridges or tree"},
           {"structure", "FILE", "write the structure here"}}}},
        generate}}};
}

/// A failed assertion in a library is an internal failure like any other.
void on_abort(int /*signal*/) { _exit(kInternalFailure); }

}  // namespace

Arguments parse_rap(const std::string& command, const std::vector<std::string>& words) {
  static const Program kProgram = describe_program();
  return parse_command(*std::ranges::find(kProgram.commands, command, &Command::name), words);
}

int run_rap(std::span<char*> words, Command serve) {
  std::signal(SIGABRT, on_abort);
  Program program = describe_program();
  program.commands.push_back(std::move(serve));
  return run(program, words);
}

}  // namespace rap::cli
