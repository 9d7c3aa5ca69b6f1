// The module rap._core: it takes the words of a command line, and gives the answer's documents.

#include <fmt/format.h>
#include <nanobind/nanobind.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <variant>

#include "commands.hpp"
#include "rating.hpp"
#include "requests.hpp"
#include "serve.hpp"
#include "statement.hpp"
#include "support/files.hpp"
#include "support/stopwatch.hpp"
#include "support/text.hpp"

namespace rap::cli {
namespace {

namespace nb = nanobind;

/// Bytes that are no UTF-8 can come from a file's name.
nb::str to_python(const std::string& text) {
  return nb::steal<nb::str>(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

struct Answer {
  Problem problem;
  std::variant<Result, Appraisal, Frontier> document;
  std::string log{};  // What --verbose shows.

  [[nodiscard]] std::string json() const {
    return std::visit([&](const auto& own) { return to_json(problem, own); }, document);
  }

  [[nodiscard]] std::string text() const {
    if (const auto* result = std::get_if<Result>(&document)) return to_text(problem, *result);
    if (const auto* appraisal = std::get_if<Appraisal>(&document))
      return to_text(problem, *appraisal);
    const auto& frontier = std::get<Frontier>(document);
    std::vector<std::string> axes;
    axes.reserve(frontier.resources.size());
    for (const std::size_t r : frontier.resources) axes.push_back(problem.catalog().resources[r]);
    const auto [doubts, unused] = caveats_of(problem, frontier);
    return fmt::format("{} points, {} of the frontier of {} against {} ({}{})\n{}{}",
                       frontier.points.size(), frontier.complete ? "all" : "some",
                       to_string(problem.catalog().measure()), join(axes, " and "),
                       to_string(frontier.status),
                       doubts.empty() ? "" : fmt::format("; doubts: {}", doubts.size()),
                       unused.empty() ? "" : "Unused columns: " + join(unused, ", ") + "\n",
                       join(frontier.notes, "\n"));
  }

  [[nodiscard]] std::string route() const {
    const auto table = [](const auto& own) {
      return to_text(own.route, own.other_work, own.seconds);
    };
    if (const auto* result = std::get_if<Result>(&document)) return table(*result);
    if (const auto* appraisal = std::get_if<Appraisal>(&document)) return table(appraisal->best);
    return table(std::get<Frontier>(document));
  }

  [[nodiscard]] std::optional<std::string> svg() const {
    if (const auto* result = std::get_if<Result>(&document))
      return result->solution ? std::optional(to_svg(problem, *result->solution)) : std::nullopt;
    if (const auto* appraisal = std::get_if<Appraisal>(&document))
      return to_svg(problem, appraisal->given);
    const auto& frontier = std::get<Frontier>(document);
    return frontier.points.empty() ? std::nullopt : std::optional(to_svg(problem, frontier));
  }

  [[nodiscard]] std::optional<std::string> plot() const {
    const auto* appraisal = std::get_if<Appraisal>(&document);
    if (appraisal == nullptr || !appraisal->given.times.mttf) return std::nullopt;
    return plot_reliability(problem, appraisal->given.design);
  }
};

Answer answer_to(const std::string& command, const std::vector<std::string>& words,
                 const Host& host, const Control& control) {
  const Arguments arguments = parse_rap(command, words);
  Deadline deadline(arguments, control);
  const auto as_answer = [](auto pair) { return Answer{pair.first, std::move(pair.second)}; };
  std::string certificate;
  Answer answer = command == "solve" ? as_answer(ask_solve(arguments, host, deadline, &certificate))
                  : command == "evaluate" ? as_answer(ask_evaluate(arguments, host, deadline))
                                          : as_answer(ask_frontier(arguments, host, deadline));
  if (arguments.has("verbose")) answer.log = answer.route();
  if (const auto file = arguments.text("svg")) {
    if (const auto picture = answer.svg()) write_file(*file, *picture);
  }
  if (const auto file = arguments.text("certificate"); file && !certificate.empty())
    write_file(*file, certificate);
  if (const auto file = arguments.text("plot"))
    write_file(*file,
               plot_reliability(answer.problem, std::get<Appraisal>(answer.document).given.design));
  return answer;
}

/// The way back into Python for a solve that has released the GIL. An exception there interrupts
/// the solve, and is raised when it has ended.
class Caller {
 public:
  template <class Call>
  void run(const Call& call) {
    if (interrupt_) return;
    const nb::gil_scoped_acquire acquired;
    try {
      call();
    } catch (const nb::python_error&) {
      raised_ = std::current_exception();
      interrupt_ = true;
    }
  }

  /// Seldom, as a busy Python thread keeps the GIL for 5 ms each time.
  void check_signals() {
    if (since_check_.seconds() < 0.05) return;
    run([] {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
    });
    since_check_ = {};
  }

  void raise_if_interrupted() const {
    if (raised_) std::rethrow_exception(raised_);
  }
  [[nodiscard]] const std::atomic<bool>* interrupt() const { return &interrupt_; }

 private:
  std::atomic<bool> interrupt_ = false;
  std::exception_ptr raised_;
  Stopwatch since_check_;
};

/// `texts` stand in for the files of those names.
auto reader_of(const std::map<std::string, std::string>& texts) {
  return [&texts](const std::string& name) {
    return texts.contains(name) ? texts.at(name) : read_file(name);
  };
}

std::vector<std::string> words_of(const std::vector<nb::bytes>& raw_words) {
  std::vector<std::string> words;
  words.reserve(raw_words.size());
  for (const nb::bytes& word : raw_words) words.emplace_back(word.c_str(), word.size());
  return words;
}

Answer ask(const std::string& command, const std::vector<nb::bytes>& raw_words,
           const std::map<std::string, std::string>& texts, const nb::callable& on_note,
           const nb::callable& on_progress) {
  const std::vector<std::string> words = words_of(raw_words);
  Caller caller;
  const auto note = [&](const std::string& text) { caller.run([&] { on_note(to_python(text)); }); };
  const auto report = [&](const Progress& now) {
    caller.run([&] { on_progress(now.seconds, now.reliability, now.upper_bound); });
  };
  const Control control{
      .interrupt = caller.interrupt(), .on_progress = report, .isolate_cbc = true, .on_poll = [&] {
        caller.check_signals();
      }};
  try {
    const nb::gil_scoped_release released;
    Answer answer = answer_to(command, words, {reader_of(texts), note}, control);
    caller.raise_if_interrupted();
    return answer;
  } catch (const InputError&) {
    caller.raise_if_interrupted();
    throw;
  } catch (const Stopped& stopped) {
    caller.raise_if_interrupted();
    PyErr_SetString(PyExc_TimeoutError,
                    stopped_while(stopped, "the answer was being prepared").c_str());
    throw nb::python_error();
  }
}

/// For work outside a solve that can take seconds, which Ctrl-C must end too.
template <typename Work>
auto interruptibly(const Work& work) {
  Caller caller;
  Watch watch({.interrupt = caller.interrupt(), .on_poll = [&] { caller.check_signals(); }});
  try {
    const Overtime overtime(watch, 0);
    auto document = work();
    caller.raise_if_interrupted();
    return document;
  } catch (const Stopped&) {
    caller.raise_if_interrupted();
    throw;
  }
}

template <auto kWrite>
auto write_document(const Answer& answer) {
  return interruptibly([&] { return (answer.*kWrite)(); });
}

/// The JSON, the text, and the clean catalog unless something is missing.
nb::tuple read_sheet(const std::vector<nb::bytes>& raw_words,
                     const std::map<std::string, std::string>& texts) {
  return interruptibly([&] {
    const Reading reading =
        ask_read(parse_rap("read", words_of(raw_words)), {reader_of(texts), {}}).reading;
    return nb::make_tuple(to_python(to_json(reading)), to_python(to_text(reading)),
                          to_python(reading.missing.empty() ? to_csv(reading) : ""));
  });
}

/// The instance file, and the reader's notes.
nb::tuple state(const std::vector<nb::bytes>& raw_words,
                const std::map<std::string, std::string>& texts) {
  return interruptibly([&] {
    nb::list notes;
    const Host host{reader_of(texts),
                    [&](const std::string& note) { notes.append(to_python(note)); }};
    const Command command{
        "load", "INSTANCE", 1, 1, "", "", {problem_flags(), {"", question_flags()}}, nullptr};
    const Arguments arguments = parse_command(command, words_of(raw_words));
    const Instance instance = with_question(arguments, load_problem(arguments, host));
    return nb::make_tuple(to_python(to_json(instance)), notes);
  });
}

int run_command(const std::vector<nb::bytes>& raw_words) {
  std::vector<std::string> words;
  words.reserve(raw_words.size());
  std::vector<char*> pointers;
  pointers.reserve(raw_words.size());
  for (const nb::bytes& word : raw_words)
    pointers.push_back(words.emplace_back(word.c_str()).data());
  return run_rap(pointers, page::serve_command());
}

void define(nb::module_& module) {
  const nb::object input_error = nb::steal(PyErr_NewExceptionWithDoc(
      "rap.InputError", "Bad input. The message names its source, line and cause.",
      PyExc_ValueError, nullptr));
  module.attr("__version__") = version();
  module.attr("InputError") = input_error;
  nb::register_exception_translator(
      [](const std::exception_ptr& thrown, void* type) {
        try {
          std::rethrow_exception(thrown);
        } catch (const InputError& error) {
          PyErr_SetObject(static_cast<PyObject*>(type), to_python(error.what()).ptr());
        }
      },
      input_error.ptr());
  nb::class_<Answer>(module, "Answer")
      .def_ro("log", &Answer::log)
      .def("json",
           [](const Answer& answer) { return to_python(write_document<&Answer::json>(answer)); })
      .def("text",
           [](const Answer& answer) { return to_python(write_document<&Answer::text>(answer)); })
      .def("svg", write_document<&Answer::svg>)
      .def("plot", write_document<&Answer::plot>);
  define_rater(module);
  module.def("ask", ask);
  module.def("state", state);
  module.def("read", read_sheet);
  module.def("run_command", run_command);
  nb::set_leak_warnings(false);  // A result that lives until exit is no leak.
}

}  // namespace
}  // namespace rap::cli

NB_MODULE(_core, module) { rap::cli::define(module); }
