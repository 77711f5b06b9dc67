#include "cli/arguments.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sched.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <charconv>
#include <limits>

#include "cli/status.h"
#include "frontend/wording.h"
#include "runtime/cluster/node_file.h"

namespace tlcv::cli {
namespace {

/// Unlike the number of processors, this heeds `taskset`.
int usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

/// CLI11's own conversion lets `nan` through a range, wraps `-1` around and reads `010` as octal.
template <typename Number, typename Target>
CLI::Option* add_number(CLI::App& command, const std::string& flag, Target& target, Number least, Number most,
                        const std::string& description) {
  const auto convert = [&target, flag, least, most](const std::string& text) {
    Number number{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error != std::errc() || end != text.data() + text.size() || !(number >= least && number <= most)) {
      throw BadInput(fmt::format("{} takes a {} from {} to {}, not `{}`", flag,
                                 std::is_integral_v<Number> ? "whole number" : "number", least, most, text));
    }
    target = Target(number);
  };
  return command.add_option_function<std::string>(flag, convert, description)->type_name("N");
}

/// An empty value, as from a shell variable that is not set, must not read as no option at all.
CLI::Option* add_path(CLI::App& command, const std::string& flag, const char* kind, std::string& target,
                      const std::string& description) {
  const auto not_empty = [](const std::string& text) { return text.empty() ? "the path is empty" : ""; };
  return command.add_option(flag, target, description)->type_name(kind)->check(not_empty);
}

std::vector<std::string> read_names(const char* option, const std::string& text) {
  std::vector<std::string> names;
  for (std::size_t start = 0, end = 0; start <= text.size(); start = end + 1) {
    end = std::min(text.find(',', start), text.size());
    const std::string name = text.substr(start, end - start);
    if (name.empty() || name != printable(name) || std::ranges::count(names, name) > 0) {
      throw BadInput(fmt::format("{} takes different names with commas between them, not `{}`", option, text));
    }
    names.push_back(name);
  }
  return names;
}

/// A count, or names with commas between them.
void read_nodes(const std::string& text, Arguments& arguments) {
  constexpr int kMostNodes = 10'000;
  if (!text.empty() && text.find_first_not_of("0123456789") == std::string::npos) {
    std::from_chars(text.data(), text.data() + text.size(), arguments.node_count);
    if (arguments.node_count >= 1 && arguments.node_count <= kMostNodes) return;
    throw BadInput(fmt::format("--nodes takes names, or a number from 1 to {}, not `{}`", kMostNodes, text));
  }
  arguments.node_names = read_names("--nodes", text);
}

/// The one description of the command line. Help, the manual page and the completion script all come from it.
class Grammar {
 public:
  Grammar() {
    arguments_.verify.jobs = usable_cores();
    arguments_.verify.cache_folder = default_cache_folder();
    app_.set_version_flag("--version", "tlcv " TLCV_VERSION, "Print the version and exit");
    app_.require_subcommand(0, 1);
    app_.footer(
        fmt::format("Examples:\n"
                    "  tlcv new greeter && tlcv verify greeter.yaml\n"
                    "  tlcv explain greeter.yaml no_forge\n"
                    "  tlcv verify --help\n\nExit status:\n  {}",
                    fmt::join(kStatusMeanings, "\n  ")));
    declare_verify();
    declare_explain();
    declare_simulate();
    declare_monitor();
    declare_cluster();
    declare_run();
    declare_small_commands();
  }

  Arguments parse(int count, const char* const* words) {
    if (count > 1 && words[1][0] != '-') require_command(words[1]);
    try {
      app_.parse(count, words);
      if (app_.get_subcommands().empty()) throw CLI::RequiredError("A command");
    } catch (const CLI::CallForVersion& version) {
      return {.text = std::string(version.what()) + "\n"};
    } catch (const CLI::CallForHelp&) {
      return {.text = app_.help()};
    } catch (const CLI::ParseError& error) {
      const std::string command =
          app_.get_subcommands().empty() ? "" : app_.get_subcommands().front()->get_name() + " ";
      throw BadInput(fmt::format("{}; see `tlcv {}--help`", error.what(), command));
    }
    if (!file_.empty()) arguments_.paths = {file_};
    if (arguments_.paths.empty()) arguments_.paths = {"."};
    arguments_.verify.certificates = !arguments_.outputs.certificates.empty();
    return arguments_;
  }

  std::vector<CommandHelp> describe() const {
    std::vector<CommandHelp> commands;
    for (const CLI::App* command :
         app_.get_subcommands([](const CLI::App* app) { return !app->get_group().empty(); })) {
      const std::string footer = command->get_footer();
      CommandHelp help{command->get_name(), command->get_description(), {}, footer.substr(footer.find('\n') + 1)};
      for (const CLI::Option* option : command->get_options()) {
        if (option == command->get_help_ptr()) continue;
        if (option->get_positional()) {
          help.parameters.push_back({"", option->get_name(true), option->get_description()});
        } else {
          const bool is_switch = option->get_items_expected_max() == 0;
          help.parameters.push_back(
              {option->get_name(), is_switch ? "" : option->get_type_name(), option->get_description()});
        }
      }
      commands.push_back(std::move(help));
    }
    return commands;
  }

 private:
  void require_command(const std::string& word) const {
    std::vector<std::string> names;
    for (const CLI::App* command : app_.get_subcommands({})) names.push_back(command->get_name());
    if (std::ranges::find(names, word) != names.end()) return;
    const std::string hint = suggestion(word, names);
    throw BadInput(fmt::format("there is no command `{}`{}", word, hint.empty() ? "; see `tlcv --help`" : hint));
  }

  CLI::App& add_command(Command kind, const std::string& name, const std::string& description,
                        const std::vector<std::string>& examples) {
    return *app_.add_subcommand(name, description)
                ->footer(fmt::format("Examples:\n  {}", fmt::join(examples, "\n  ")))
                ->callback([this, kind] { arguments_.command = kind; });
  }

  void add_include(CLI::App& command) {
    const auto is_folder = [](std::string text) { return CLI::ExistingDirectory(text); };
    command.add_option("--include", arguments_.load.include, "Look for imports in this folder too; repeatable")
        ->type_name("DIR")
        ->allow_extra_args(false)
        ->check(is_folder);
  }

  void add_file(CLI::App& command) {
    add_path(command, "FILE", "", file_, "A file with a component")->required();
    add_include(command);
  }

  void add_paths(CLI::App& command) {
    command.add_option("PATH", arguments_.paths, "Files, or folders to search; the current folder by default")
        ->type_name("");
    add_include(command);
  }

  void add_proof_options(CLI::App& command) {
    VerifyOptions& options = arguments_.verify;
    add_number(command, "--timeout", options.timeout, 0.001, 1e6,
               fmt::format("Time for each claim; {} by default", options.timeout.count()))
        ->type_name("SECONDS");
    add_number(command, "--jobs", options.jobs, 1, 1024, "Cores to use; all by default");
    add_number(command, "--memory", options.memory_megabytes, 1, 1 << 24,
               fmt::format("MiB for each worker; {} by default", options.memory_megabytes));
    add_number(command, "--seed", options.seed, 0U, std::numeric_limits<unsigned>::max(),
               "Seed of the solver and of the search; 0 by default");
    command.add_flag_callback(
        "--no-hints", [&options] { options.hints = false; }, "Ignore the lemmas sections");
    command.add_flag_callback(
        "--no-cache", [&options] { options.cache_folder.clear(); }, "Neither read nor write the cache");
    add_strict(command);
  }

  CLI::Option* add_set(CLI::App& command, const std::string& description) {
    const auto set_constants = [this](const std::vector<std::string>& settings) {
      for (const std::string& text : settings) {
        const std::size_t sign = text.find('=');
        if (sign == std::string::npos) throw CLI::ValidationError("--set", "expected NAME=VALUE, as in window=3");
        if (!arguments_.search.constants.emplace(text.substr(0, sign), text.substr(sign + 1)).second)
          throw CLI::ValidationError("--set", "a constant is given twice");
      }
    };
    return command.add_option_function<std::vector<std::string>>("--set", set_constants, description)
        ->type_name("NAME=VALUE")
        ->allow_extra_args(false);
  }

  void add_strict(CLI::App& command) {
    command.add_flag("--strict", arguments_.strict, "Fail on a warning, a vacuous claim or a cascade not shown to end");
  }

  void add_reports(CLI::App& command) {
    command.add_flag("--json", arguments_.json, "Print the report as JSON, and nothing else");
    add_path(command, "--html", "FILE", arguments_.outputs.html, "Write the report as one web page");
    CLI::Option* itf =
        add_path(command, "--itf", "DIR", arguments_.outputs.itf, "Write each counterexample as an ITF trace");
    command.add_flag("--itf-typed", arguments_.outputs.itf_typed, "Write those traces for Apalache and itf-rs")
        ->needs(itf);
  }

  void declare_verify() {
    CLI::App& command = add_command(Command::Verify, "verify", "Prove or refute the claims of components",
                                    {"tlcv verify", "tlcv verify consensus.yaml --deep --html report.html",
                                     "tlcv verify link.yaml --only no_forge --timeout 10 --watch"});
    add_paths(command);
    command.add_option("--only", arguments_.verify.only, "Only this claim, component or Component.claim; repeatable")
        ->type_name("NAME")
        ->allow_extra_args(false);
    command.add_flag("--deep", arguments_.verify.deep, "Verify imported components too");
    add_proof_options(command);
    add_reports(command);
    add_path(command, "--junit", "FILE", arguments_.outputs.junit, "Write the report as JUnit XML");
    add_path(command, "--certificates", "DIR", arguments_.outputs.certificates,
             "Write each proof's queries as SMT-LIB");
    command.add_flag("--stats", arguments_.stats, "Print counts of the prover's work on standard error");
    command.add_flag("--watch", arguments_.watch, "Verify again whenever a file changes");
  }

  void declare_explain() {
    CLI::App& command = add_command(Command::Explain, "explain", "Show a claim's derivation, or why there is none",
                                    {"tlcv explain link.yaml no_forge"});
    add_file(command);
    command.add_option("CLAIM", arguments_.name, "A property or a lemma")->type_name("")->required();
    add_proof_options(command);
  }

  void declare_simulate() {
    CLI::App& command = add_command(
        Command::Simulate, "simulate", "Judge the claims on random executions",
        {"tlcv simulate link.yaml --nodes 3 --runs 10000 --seed 7", "tlcv simulate link.yaml --replay execution.json"});
    add_file(command);
    SearchOptions& search = arguments_.search;
    constexpr std::uint64_t kMost = std::numeric_limits<std::uint64_t>::max();
    const auto set_dispatch = [&search](const std::string& order) {
      if (order != "fifo" && order != "depth-first") {
        throw BadInput(fmt::format("--dispatch takes `fifo` or `depth-first`, not `{}`", order));
      }
      search.dispatch = order == "fifo" ? Dispatch::Fifo : Dispatch::DepthFirst;
    };
    const std::vector<CLI::Option*> choices{
        add_set(command, "Value of a constant; each run picks the others"),
        add_number(command, "--nodes", search.nodes, 1, SearchOptions::kMaxNodes,
                   "Nodes in each run; 1 to 5 by default"),
        add_number(command, "--runs", arguments_.runs, std::uint64_t{1}, kMost,
                   fmt::format("Executions to try; {} by default", arguments_.runs)),
        add_number(command, "--seed", search.seed, std::uint64_t{0}, kMost, "Seed of the runs; 0 by default"),
        command.add_option_function<std::string>("--dispatch", set_dispatch, "Order of a cascade; fifo by default")
            ->type_name("fifo|depth-first")};
    CLI::Option* replay =
        add_path(command, "--replay", "FILE", arguments_.replay, "Run a saved execution, or that of a JSON report");
    command.add_option("--claim", arguments_.name, "Of a report with several executions, replay that of this claim")
        ->type_name("NAME")
        ->needs(replay);
    for (CLI::Option* choice : choices) replay->excludes(choice);
    SimulationLimits& limits = arguments_.limits;
    add_number(command, "--timeout", limits.timeout, 0.001, 1e6, "Time for all runs; no limit by default")
        ->type_name("SECONDS");
    add_number(command, "--memory", limits.memory_megabytes, 1, 1 << 24,
               fmt::format("MiB for the runs; {} by default", limits.memory_megabytes));
    add_strict(command);
    add_reports(command);
    add_number(command, "--traces", arguments_.traces, 1, 100'000,
               "Also write so many short ITF traces, which take every branch")
        ->needs("--itf")
        ->excludes(replay);
  }

  void declare_monitor() {
    CLI::App& command = add_command(Command::Monitor, "monitor", "Judge a program's log by an interface's properties",
                                    {"tlcv monitor link.yaml a.jsonl b.jsonl --html chart.html",
                                     "./server | tlcv monitor link.yaml - --nodes a,b,c"});
    add_file(command);
    command.add_option("LOG", arguments_.logs, "JSON Lines, or - for standard input; several are merged by clock")
        ->type_name("")
        ->required();
    const auto set_nodes = [this](const std::string& text) { read_nodes(text, arguments_); };
    command
        .add_option_function<std::string>("--nodes", set_nodes,
                                          "All nodes, as a,b,c, or how many; those in the log by default")
        ->type_name("NAMES");
    const auto set_byzantine = [this](const std::string& text) {
      arguments_.byzantine = read_names("--byzantine", text);
    };
    command
        .add_option_function<std::string>("--byzantine", set_byzantine, "Nodes that may lie, whose lines are left out")
        ->type_name("NAMES");
    add_set(command, "Value of a constant; one for each");
    add_path(command, "--html", "FILE", arguments_.outputs.html, "Write the report as one web page, with charts");
  }

  void declare_cluster() {
    CLI::App& command =
        add_command(Command::Cluster, "cluster", "Verify a stack, and write a file for each node to run it",
                    {"tlcv cluster consensus.yaml nodes a=127.0.0.1:7001 b=127.0.0.1:7002 c=127.0.0.1:7003"});
    add_file(command);
    add_path(command, "DIR", "", arguments_.folder, "Where to write NAME.json for each node")->required();
    command.add_option("NODE", arguments_.members, "Each node, as NAME=HOST:PORT")->type_name("")->required();
    add_set(command, "Value of a constant; one for each");
    add_number(command, "--period", arguments_.period, runtime::kShortestPeriod, runtime::kLongestPeriod,
               fmt::format("Time between periodic handlers; {} by default", arguments_.period))
        ->type_name("SECONDS");
    add_proof_options(command);
  }

  void declare_run() {
    CLI::App& command = add_command(Command::Run, "run", "Run one node of a cluster, with JSON Lines in and out",
                                    {"tlcv run nodes/a.json", "tlcv run nodes/b.json --socket b.sock --log b.jsonl"});
    add_path(command, "NODE.json", "", file_, "A file that cluster wrote")->required();
    add_path(command, "--socket", "FILE", arguments_.socket, "Serve requests and indications on a Unix socket too");
    add_path(command, "--log", "FILE", arguments_.log, "Record requests, indications and recoveries for monitor");
  }

  void declare_small_commands() {
    add_file(add_command(Command::Lower, "lower", "Print the subcomponents' properties as a component may use them",
                         {"tlcv lower link.yaml"}));
    CLI::App& check =
        add_command(Command::Check, "check", "Parse and type-check only", {"tlcv check link.yaml protocols"});
    add_paths(check);
    add_strict(check);
    CLI::App& rules =
        add_command(Command::Rules, "rules", "Print the rules of the logic", {"tlcv rules", "tlcv rules InvSSe"});
    rules.add_option("NAME", arguments_.name, "Only this rule, with the argument for it")->type_name("");
    rules.add_flag("--markdown", arguments_.markdown, "Print Markdown");
    add_path(add_command(Command::New, "new", "Write a small component to start from", {"tlcv new greeter"}), "NAME",
             "", arguments_.name, "The file will be NAME.yaml")
        ->required();
    CLI::App& lsp =
        add_command(Command::Lsp, "lsp", "Run a language server on standard input and output", {"tlcv lsp"});
    // Many editors pass these unasked.
    lsp.add_flag("--stdio")->description("Accepted and ignored");
    lsp.add_option("--clientProcessId")->description("Accepted and ignored")->type_name("N");
    // The build runs these two.
    add_command(Command::ManPage, "man-page", "Print the manual page", {"tlcv man-page | man -l -"}).group("");
    add_command(Command::Completion, "bash-completion", "Print the completion script", {". <(tlcv bash-completion)"})
        .group("");
  }

  CLI::App app_{"tlcv proves distributed protocols correct for any number of nodes, or shows how they fail.", "tlcv"};
  Arguments arguments_;
  std::string file_;
};

}  // namespace

Arguments parse_arguments(int count, const char* const* words) { return Grammar().parse(count, words); }

std::vector<CommandHelp> describe_commands() { return Grammar().describe(); }

}  // namespace tlcv::cli
