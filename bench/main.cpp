#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <cstdio>

#include "bench/random_cascade.h"
#include "bench/random_component.h"
#include "bench/trials.h"

namespace {

int run_trials(int argc, char** argv) {
  using namespace tlcv::bench;
  CLI::App app{"Measures the search for refutations, and holds the prover to it.", "tlcv_trials"};
  app.require_subcommand(1);
  TrialOptions options;
  bool well = true;
  const auto add_trial = [&](const char* name, const char* help, bool (*trial)(const TrialOptions&)) {
    CLI::App* command = app.add_subcommand(name, help)->callback([&, trial] { well = trial(options); });
    command->add_option("--seed", options.seed, "The first seed");
    return command;
  };
  CLI::App* runs = add_trial("runs", "Run each component, expecting no refutation", trial_runs);
  CLI::App* faults = add_trial("faults", "Time the refutation of each faulty component", trial_faults);
  CLI::App* mutants = add_trial("mutants", "Refute or prove every one-line change to each component", trial_mutants);
  CLI::App* soundness = add_trial("soundness", "Prove and refute random claims on random components", trial_soundness);
  CLI::App* generate = add_trial("generate", "Print the random component of a seed", [](const TrialOptions& chosen) {
    fmt::print("{}", (chosen.cascades ? random_cascade : random_component)(chosen.seed, chosen.faults).text);
    return true;
  });
  for (CLI::App* command : {runs, faults, mutants}) command->add_option("files", options.files)->required();
  for (const auto& [command, name] : {std::pair{runs, "--runs"}, {faults, "--seeds"}, {soundness, "--claims"}}) {
    command->add_option(name, options.count, "How many")->required()->check(CLI::PositiveNumber);
  }
  for (CLI::App* command : {faults, mutants}) {
    command->add_option("--search", options.search_seconds, "Processor seconds for each search")
        ->check(CLI::Range(0.0, 86400.0));
  }
  for (CLI::App* command : {mutants, soundness}) {
    command->add_option("--prove", options.prove_seconds, "Processor seconds for each proof")
        ->check(CLI::Range(0.01, 86400.0));
  }
  for (CLI::App* command : {soundness, generate}) {
    command->add_flag("--cascades", options.cascades, "Only components with cyclic cascades");
    command->add_flag("--recovery", options.faults.recovery, "Components whose nodes recover");
    command->add_flag("--byzantine", options.faults.byzantine, "Components with Byzantine nodes");
  }
  faults->add_option("--claim", options.claim, "The claim to refute; any property by default");
  CLI11_PARSE(app, argc, argv);
  return well ? 0 : 1;
}

}  // namespace

int main(int argc, char** argv) {
  // Progress shows at once, and a forked prover inherits no pending output.
  std::setvbuf(stdout, nullptr, _IOLBF, BUFSIZ);
  try {
    return run_trials(argc, argv);
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 2;
  }
}
