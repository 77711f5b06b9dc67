#include "report/html_evidence.h"

#include <fmt/format.h>

#include "frontend/wording.h"
#include "report/html_chart.h"
#include "report/html_diagnosis.h"
#include "report/simulation.h"

namespace tlcv::html {
namespace {

class Evidence {
 public:
  Evidence(Links& links, const ComponentResult& component, const ClaimResult& claim)
      : links_(links), component_(component), claim_(claim), outcome_(claim.outcome) {}

  Markup all() const {
    if (claim_.counterexample) {
      // Beside an execution, a scenario adds nothing, but the handler that a lemma's rule fails on does.
      return {element("h3", claim_.claim.possibility ? "An execution that shows it" : "Counterexample"),
              chart(claim_.counterexample->view), claim_.claim.by ? obligations(links_, component_, claim_) : Markup()};
    }
    if (has_derivation(claim_)) return {derivation(), lemmas()};
    if (claim_.verdict == Verdict::Unproved) {
      return {element("p", {"Not proved: ", prose(outcome_.reason), "."}), diagnosis(links_, component_, claim_)};
    }
    const std::string remark = simulation_remark(component_, claim_);
    return element("p", {"It held in ", counted(claim_.runs_held, "run"), remark.empty() ? "" : "; ", remark, "."});
  }

 private:
  Markup cite(const std::string& name) const { return links_.citation(component_, claim_, name); }

  Markup cite_all(const std::vector<std::string>& names) const {
    Markup list;
    for (const std::string& name : names) list += {list.empty() ? "" : ", ", cite(name)};
    return list;
  }

  Markup derivation() const {
    Markup steps;
    for (const ProofStep& step : outcome_.steps) {
      // A step is a formula, or a sentence that quotes names.
      const Markup text =
          step.text.find('`') == std::string::npos ? element("code", step.text) : element("span", prose(step.text));
      const Markup reason{element("strong", cite(step.rule)), " ", links_.place(component_, step.place)};
      steps += element("li", styled("div", "step", {text, element("span", reason)}));
    }
    const Markup grounds = outcome_.uses.empty() ? Markup() : Markup{"By ", cite_all(outcome_.uses), ". "};
    return {element("h3", "Derivation"), styled("ol", "derivation", steps),
            styled("p", "muted", {grounds, fmt::format("Ground instances: {}.", outcome_.instances)})};
  }

  Markup lemmas() const {
    if (outcome_.lemmas.empty()) return {};
    Markup items;
    for (const LemmaReport& lemma : outcome_.lemmas) {
      const Markup grounds = lemma.uses.empty() ? Markup() : Markup{", by ", cite_all(lemma.uses)};
      items += element("li", {{"id", links_.lemma_anchor(component_, claim_.claim.name, lemma.name)}},
                       {element("strong", cite(lemma.name)), " ",
                        styled("span", "muted", {lemma.inferred ? "inferred" : "from the file", grounds}),
                        element("div", element("code", lemma.formula))});
    }
    return {element("h3", "Lemmas that it rests on"), styled("ul", "lemmas", items)};
  }

  Links& links_;
  const ComponentResult& component_;
  const ClaimResult& claim_;
  const Outcome& outcome_;
};

}  // namespace

Markup evidence(Links& links, const ComponentResult& component, const ClaimResult& claim) {
  return Evidence(links, component, claim).all();
}

}  // namespace tlcv::html
