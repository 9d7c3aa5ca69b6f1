#include "commands.hpp"

#include <unistd.h>

#include <algorithm>
#include <csignal>

#include "generation.hpp"
#include "given_design.hpp"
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
  std::string certificate;
  const auto [problem, result] = ask_solve(arguments, notes.host(), deadline, &certificate);
  notes.add(result.notes, format != "csv");
  show_route(arguments, result);
  print_as(format, problem, result);
  if (const auto file = arguments.text("svg"); file && result.solution) {
    write_file(*file, to_svg(problem, *result.solution));
  }
  if (result.status == Status::failed) return kInternalFailure;
  if (const auto file = arguments.text("certificate")) {
    if (certificate.empty()) return kNoAnswer;
    write_file(*file, certificate);
  }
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
  notes.add(format == "csv" ? appraisal.best.notes
                            : caveats_of(problem, appraisal).added_to(problem.catalog().warnings),
            format != "csv");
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

void refuse_p6_flags(const Arguments& arguments, std::string_view written) {
  for (const Flag& flag : p6_flags(false).flags) {
    if (arguments.has(flag.name)) reject("--{} applies to P6, not to {}", flag.name, written);
  }
}

int export_instance(const Arguments& arguments) {
  refuse_p6_flags(arguments, "an instance file");
  if (arguments.has("model")) reject("--model goes with --format lp or mps");
  Instance instance = with_question(arguments, load_problem(arguments, terminal()));
  instance.name = arguments.text("name").value_or(instance.name);
  const std::string text = to_json(instance);
  if (text.size() > kMaxFileBytes)
    terminal().note(
        fmt::format("rap reads no file of over {} MiB, as this is", kMaxFileBytes >> 20));
  deliver(arguments, text);
  return kSuccess;
}

std::string export_format(const Arguments& arguments) {
  if (arguments.has("format")) return arguments.choice("format", {"lp", "mps", "json"});
  const std::string output = arguments.text("output").value_or("");
  const bool asks_for_p6 = std::ranges::any_of(
      p6_flags(false).flags, [&](const Flag& flag) { return arguments.has(flag.name); });
  if (output.ends_with(".json") && !asks_for_p6) return "json";
  return output.ends_with(".mps") ? "mps" : "lp";
}

int export_command(const Arguments& arguments) {
  const std::string format = export_format(arguments);
  if (format == "json") return export_instance(arguments);
  if (arguments.has("name")) reject("--name goes with --format json");
  const ModelFormat language = format == "mps" ? ModelFormat::mps : ModelFormat::lp;
  const bool exact = arguments.choice("model", {"p6", "exact"}) == "exact";
  if (exact) refuse_p6_flags(arguments, "--model exact");
  const auto [name, problem, question] =
      with_question(arguments, load_problem(arguments, terminal()));
  if (question != Instance::Question{})
    reject("the model only maximises system reliability; another question needs --format json");
  const ExportedModel model = exact ? export_knapsack(problem, language)
                                    : export_model(problem, p6_options(arguments), language);
  deliver(arguments, model.text);
  std::ranges::for_each(model.notes, terminal().note);
  return kSuccess;
}

int generate(const Arguments& arguments) {
  if (arguments.has("topology") != arguments.has("structure"))
    reject("--topology and --structure go together");
  const Generated made = generate_files(arguments);
  if (made.structure) write_file(arguments.all("structure").front(), *made.structure);
  deliver(arguments, made.catalog);
  return kSuccess;
}

Program describe_program() {
  const Flag output{"output", "FILE", "write here instead of to standard output"};
  const FlagGroup design_output{"Output",
                                {{"format", "FORMAT", "text (default), json or csv"},
                                 {"svg", "FILE", "also draw the reliability block diagram"}}};
  std::vector<Flag> question = question_flags();
  question.insert(question.begin(), {"method", "METHOD",
                                     "exact (default), or p6 for the model of Billionnet (2008)"});
  FlagGroup solution_output = design_output;
  solution_output.flags.push_back(
      {"certificate", "FILE", "also write a proof that rap-check can confirm by itself"});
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
         {"The question", question},
         solution_output,
         search_flags(),
         p6_flags(true)},
        solve},
       {"evaluate",
        "CATALOG [DESIGN]",
        1,
        2,
        "Check a design (JSON, CSV, or as papers print it), or the units installed.",
        "rap evaluate parts.csv today.csv --limit cost=130",
        {problem_flags(), printed_flags(), appraisal_output, search_flags()},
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
        "Write a model for another MILP solver, or the problem as an instance file.",
        "rap export parts.csv --limit cost=130 --lower-bound 0.98 --epsilon 0.001 --output p6.lp",
        {problem_flags(),
         p6_flags(false),
         {"The question, for an instance file", question_flags()},
         {"Output",
          {{"model", "MODEL", "p6 (default), or exact for the knapsack over configurations"},
           {"format", "FORMAT", "lp (default), mps, or json for an instance file"},
           {"name", "NAME", "of the instance (default: the catalog's)"},
           output}}},
        export_command},
       {"generate",
        "",
        0,
        0,
        "Make a seeded random catalog.",
        "rap generate --family opposed --subsystems 200 --seed 7",
        {{"The catalog", generate_flags()},
         {"Output", {output, {"structure", "FILE", "write the structure here"}}}},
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
