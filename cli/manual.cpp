#include "cli/manual.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "cli/status.h"

namespace tlcv::cli {
namespace {

constexpr std::string_view kManPage = R"(.TH TLCV 1 "" "tlcv {version}" "User Commands"
.SH NAME
tlcv \- automatic verifier for distributed protocols
.SH SYNOPSIS
.B tlcv
.I command
.RI [ options "] [" operands ]
.br
.BR tlcv " [\fIcommand\fP] " \-\-help
.br
.B tlcv \-\-version
.SH DESCRIPTION
.B tlcv
reads components of distributed protocols from YAML files and gives each of their claims a verdict.
.TP
.B proved
It is true in every execution, with any number of nodes, and every cascade of handlers ends, unless the verdict says "if".
.TP
.B refuted
It is false. The report has an execution, which the simulator has replayed.
.TP
.B unproved
Neither could be shown. The report has the obligation that failed.
.SH COMMANDS
{commands}.SH "EXIT STATUS"
{statuses}.SH ENVIRONMENT
.TP
.B NO_COLOR
Turns colour off, unless it is empty.
.TP
.B XDG_CACHE_HOME
The cache is the folder
.I tlcv
in this one, which is
.I ~/.cache
by default. It may be deleted at any time.
.SH "SEE ALSO"
The tutorial, the file format and the rules of the logic are in
.I share/doc/tlcv
under the installation prefix.
)";

constexpr std::string_view kCompletion = R"script(# Completion for tlcv.
# shellcheck shell=bash

_tlcv() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}} words="" flags="" kind=none
  case ${{COMP_WORDS[1]}} in
{commands}  esac
  if ((COMP_CWORD == 1)); then
    kind=none words="{names} --help --version"
  elif [[ $word == -* ]]; then
    kind=none words="$flags --help"
  fi
  case "${{COMP_WORDS[1]}} $previous" in
{values}  esac
  mapfile -t COMPREPLY < <(
    compgen -W "$words" -- "$word"
    [[ $kind == none ]] || compgen -d -- "$word"
    [[ $kind != yaml ]] || compgen -f -- "$word" | grep -Ei '\.ya?ml$'
    [[ $kind != file ]] || compgen -f -- "$word"
  )
}}

complete -o filenames -F _tlcv tlcv
)script";

std::string roff(std::string_view text) {
  std::string escaped;
  for (const char letter : text) escaped += letter == '-' ? "\\-" : std::string(1, letter);
  return escaped;
}

std::string man_section(const CommandHelp& command) {
  std::string heading = "tlcv " + command.name;
  std::string entries;
  for (const ParameterHelp& parameter : command.parameters) {
    if (parameter.flag.empty()) heading += " " + parameter.value;
    const char* space = parameter.flag.empty() ? "" : " ";
    entries += fmt::format(".TP\n\\fB{}\\fP{}\\fI{}\\fP\n{}.\n", parameter.flag, space, parameter.value,
                           parameter.description);
  }
  return roff(
      fmt::format(".SS \"{}\"\n{}.\n{}.PP\n.EX\n{}\n.EE\n", heading, command.description, entries, command.examples));
}

/// How to complete the value of a flag.
std::string value_completion(std::string value) {
  if (value == "FILE") return "kind=file";
  if (value == "DIR") return "kind=folder";
  if (value.find('|') == std::string::npos) return "kind=none";
  std::ranges::replace(value, '|', ' ');
  return fmt::format("kind=none words=\"{}\"", value);
}

}  // namespace

std::string man_page(const std::vector<CommandHelp>& commands) {
  std::string sections;
  for (const CommandHelp& command : commands) sections += man_section(command);
  std::string statuses;
  for (const std::string_view meaning : kStatusMeanings) {
    statuses += fmt::format(".TP\n.B {}\n{}\n", meaning.front(), meaning.substr(meaning.find_first_not_of(' ', 1)));
  }
  return fmt::format(kManPage, fmt::arg("version", TLCV_VERSION), fmt::arg("commands", sections),
                     fmt::arg("statuses", statuses));
}

std::string bash_completion(const std::vector<CommandHelp>& commands) {
  std::vector<std::string> names;
  std::string command_cases;
  std::string value_cases;
  for (const CommandHelp& command : commands) {
    names.push_back(command.name);
    std::vector<std::string> flags;
    std::string operands;
    for (const ParameterHelp& parameter : command.parameters) {
      if (parameter.flag.empty()) {
        if (parameter.value == "FILE" || parameter.value == "PATH") operands = " kind=yaml";
        if (parameter.value == "LOG" || parameter.value == "NODE.json") operands = " kind=file";
        continue;
      }
      flags.push_back(parameter.flag);
      if (parameter.value.empty()) continue;
      value_cases +=
          fmt::format("    \"{} {}\") {} ;;\n", command.name, parameter.flag, value_completion(parameter.value));
    }
    command_cases += fmt::format("    {}) flags=\"{}\"{} ;;\n", command.name, fmt::join(flags, " "), operands);
  }
  return fmt::format(kCompletion, fmt::arg("commands", command_cases), fmt::arg("values", value_cases),
                     fmt::arg("names", fmt::join(names, " ")));
}

}  // namespace tlcv::cli
