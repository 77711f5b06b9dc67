#include "rules/models.h"

#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "logic/print.h"

namespace tlcv {
namespace {

constexpr Faults kEveryModel{.recovery = true, .byzantine = true};

struct RuleGroup {
  std::vector<std::string_view> rules;
  Validity validity;
};

std::vector<RuleGroup> rule_groups() {
  return {
      {{"Node", "Quorum", "Counting", "Types", "Sets", "Images", "Sums", "Sequences", "Size", "Maps", "Extreme",
        "Arithmetic"},
       {kEveryModel, "It speaks of values alone, and a forged message is well typed."}},
      {{"Trans", "Forall", "Exists", "Least", "Induction", "Lemma", "Until", "Minimal", "Finite", "Peak", "InvSe'",
        "InvMSe", "ASelf", "SInv", "PostPre"},
       {kEveryModel, "It needs only that positions are ordered as numbers are, and that nodes are finitely many."}},
      {{"IR", "II", "PE", "IRSe", "IISe", "PeSe", "Emits", "Choose", "Loops"},
       {kEveryModel, "A handler that runs, runs as written: a Byzantine node runs none."}},
      {{"Init"}, {kEveryModel, "Byzantine nodes start as all others do, and the first position is no recovery."}},
      {{"SEq",     "SEqSe",    "CSelf",  "InvSe",     "InvUSe", "InvMSe'", "InvL",    "InvLSe",
        "InvUSSe", "InvUSSe'", "InvS",   "InvSSe",    "InvS'",  "InvSSe'", "InvS''",  "InvSSe''",
        "InvSA",   "InvSASe",  "InvSAG", "InvMSIASe", "ASA",    "ASASe",   "Descent", "First"},
       {kEveryModel,
        "A recovery is a handler run, whose handler resets the fields that are not durable, and `up` is no field.\n"
        "The fields of a node that is down or Byzantine do not change."}},
      {{"OR",     "OI",     "OR'",    "OI'",    "UniOR",    "UniOI",      "ORSe",       "OISe",    "ORSe'",   "OISe'",
        "IROI",   "IIOI",   "PeOI",   "IROR",   "IIOR",     "PeOR",       "UniOISe",    "UniORSe", "IROISe",  "IIOISe",
        "PeOISe", "IRORSe", "IIORSe", "PeORSe", "ExeOrder", "ExeOrderOR", "ExeOrderOI", "ExeFEOI", "ExeFEOR", "Atomic"},
       {kEveryModel,
        "A node crashes only between cascades, so no output is lost. A recovery starts a cascade, and so does a\n"
        "forged message."}},
      {{"APer", "APerSe", "APerSA"},
       {kEveryModel,
        "A correct node may miss rounds before GST, but none from then on. One that is not correct is in the end\n"
        "down for good, or is Byzantine and has no events."}},
      {{"Crash"},
       {kEveryModel,
        "A node recovers finitely often, so one that is not correct has a last crash. A Byzantine node has no "
        "events."}},
      {{"RSeq", "Idle"}, {kEveryModel, "A round holds finitely many recoveries and forged messages, so it ends."}},
      {{"GST", "FLoss"},
       {kEveryModel,
        "GST comes after the last crash and recovery, so a correct node is up from then on. It is honest."}},
      {{"Round"},
       {{.byzantine = true}, "Before GST a node that recovers may miss a round. StableRound takes its place."}},
      {{"StableRound"}, {kEveryModel, "It follows from Round where that holds."}},
      {{"NForge"},
       {{.recovery = true}, "A link delivers anything from a Byzantine node. HonestNForge takes its place."}},
      {{"FDup"},
       {{.recovery = true}, "A link may deliver from a Byzantine node for ever. HonestFDup takes its place."}},
      {{"HonestNForge", "HonestFDup"}, {kEveryModel, "Where no node is Byzantine it is the plain rule."}},
      {{"Recover"}, {kEveryModel, "Outside the model of recovery, `recovers` is false."}},
      {{"Byzantine"}, {kEveryModel, "Outside its model, `Byzantine` is empty."}},
      {{"Up"}, {kEveryModel, "Where no node recovers, one that is down stays so."}},
      {{"Lowering", "Requires", "Family"},
       {kEveryModel,
        "The subcomponent's interface must promise its properties under all the faults of its user. It has the same\n"
        "recoveries and Byzantine nodes. If it promises more, its own GST is taken after the last crash, which no\n"
        "property of an interface can see."}},
      {{"Cascade"},
       {kEveryModel,
        "The recovery of each component is one more event from outside a cascade. Where nodes may be Byzantine, so is\n"
        "a basic link's delivery, with any message."}},
  };
}

}  // namespace

Validity validity_of(std::string_view rule) {
  static const std::map<std::string_view, Validity> kTable = [] {
    std::map<std::string_view, Validity> table;
    for (const RuleGroup& group : rule_groups()) {
      for (const std::string_view name : group.rules) table.emplace(name, group.validity);
    }
    return table;
  }();
  const auto found = kTable.find(rule);
  if (found == kTable.end()) throw std::logic_error("the rule " + std::string(rule) + " declares no fault models");
  return found->second;
}

void require_rule(std::string_view rule, Faults faults) {
  if (!validity_of(rule).faults.covers(faults))
    throw std::logic_error("the rule " + std::string(rule) + " does not hold under " + to_string(faults));
}

}  // namespace tlcv
