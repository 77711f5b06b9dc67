#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "driver/findings.h"
#include "driver/verify.h"
#include "frontend/load.h"
#include "simulator/fuzz/search.h"

namespace tlcv::cli {

enum class Command {
  Verify,
  Explain,
  Simulate,
  Monitor,
  Cluster,
  Run,
  Lower,
  Check,
  Rules,
  New,
  Lsp,
  ManPage,
  Completion,
  Print
};

/// Where reports go; empty where none is wanted.
struct OutputPaths {
  std::string html;
  std::string junit;
  std::string certificates;
  std::string itf;
  bool itf_typed = false;
};

struct Arguments {
  Command command = Command::Print;
  std::string text;  ///< of `Print`: the help or the version
  std::vector<std::string> paths;
  std::string name;  ///< of a claim, a rule or a new component
  LoadOptions load;
  VerifyOptions verify;
  SearchOptions search;
  std::uint64_t runs = 1000;
  std::size_t traces = 0;
  SimulationLimits limits;
  std::string replay;
  std::vector<std::string> logs;
  std::vector<std::string> node_names;  ///< of `monitor --nodes`, or else
  int node_count = 0;
  std::vector<std::string> byzantine;  ///< of `monitor`
  std::string folder;                  ///< of `cluster`
  std::vector<std::string> members;    ///< likewise, as `NAME=HOST:PORT`
  double period = 0.1;                 ///< likewise, in seconds
  std::string socket;                  ///< of `run`
  std::string log;                     ///< likewise
  OutputPaths outputs;
  bool json = false;
  bool strict = false;
  bool watch = false;
  bool stats = false;
  bool markdown = false;
};

/// Throws `BadInput` on bad usage.
Arguments parse_arguments(int count, const char* const* words);

struct ParameterHelp {
  std::string flag;   ///< `--jobs`; empty for an operand
  std::string value;  ///< `N`, `FILE`, `DIR` or `a|b`; empty for a switch
  std::string description;
};

struct CommandHelp {
  std::string name;
  std::string description;
  std::vector<ParameterHelp> parameters;
  std::string examples;
};

/// What `--help` shows, as data.
std::vector<CommandHelp> describe_commands();

}  // namespace tlcv::cli
