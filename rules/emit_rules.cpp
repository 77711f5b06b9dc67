// What `Vocabulary::emits` means: a handler run issues an output, which then runs.
#include <fmt/format.h>

#include <algorithm>

#include "rules/theory.h"

namespace tlcv {
namespace {

/// The first argument that is an enum, such as the message of a link.
std::optional<std::size_t> tagged_argument(const EventSignature& event) {
  const auto found = std::ranges::find(event.parameters, TypeKind::Enum, &Type::kind);
  if (found == event.parameters.end()) return std::nullopt;
  return found - event.parameters.begin();
}

}  // namespace

/// OR', OI': an output that runs was emitted. OR, OI: one that is emitted runs.
void Theory::add_queue_rules(EventRef event, int item) {
  Terms& t = terms();
  const std::string& subject = words_.kind_tag(event)->symbol->name;
  const std::string rule = event.port == EventRef::kOwn ? "OI" : "OR";
  const auto runs_for = [&](Term run, Term from) {
    return t.all({t.equal(words_.node(run), words_.node(from)), t.less(from, run), is_output(run)});
  };
  const Term u = words_.position_variable();
  const Term happens = words_.happens(event, u);
  const Term issued = t.all({words_.emits(event, issuer(u), words_.arguments(event, u)), runs_for(u, issuer(u))});
  add({rule + "'", "issued " + subject, {}, false, -1, item}, {u}, t.implies(happens, issued), {{{happens}}}).stepwise =
      true;

  const TermList arguments = words_.values.variables(words_.argument_type(event));
  const Term emits = words_.emits(event, u, arguments);
  const Term run = t.call("run " + subject, emits->args, u->sort, SymbolRole::Witness);
  const Term runs = t.all({words_.happens(event, run), t.equal(words_.arguments(event, run), arguments),
                           t.equal(issuer(run), u), runs_for(run, u)});
  add({rule, "runs " + subject, {}, true, -1, item}, emits->args, t.implies(emits, runs), {{{emits}}}).stepwise = true;
}

/// Emits: an output is emitted exactly if a handler runs and reaches a statement that makes it.
void Theory::add_site_rules(EventRef event, int item) {
  Terms& t = terms();
  const EventSignature& declared = signature(words_.component, event);
  const std::string& subject = words_.kind_tag(event)->symbol->name;
  const Term now = effects().now;
  const TermList arguments = words_.values.variables(words_.argument_type(event));
  const Term emits = words_.emits(event, now, arguments);
  const auto state = [&](const std::string& name, const Span& span, int about, const TermList& variables, Term body,
                         std::vector<Trigger> triggers) {
    add({"Emits", name, span, false, -1, about}, variables, body, std::move(triggers)).stepwise = true;
  };

  const std::optional<std::size_t> tagged = tagged_argument(declared);
  const std::size_t kinds = tagged ? declared.parameters[*tagged].constructors().size() : 1;
  std::vector<TermList> sources(kinds);  // by constructor
  std::map<std::size_t, TermList> ways;  // by handler
  for (int i = 0; i < std::ssize(effects().sites); ++i) {
    const EmitSite& site = effects().sites[i];
    if (site.event != event) continue;
    const TermList elements = site.elements();
    state(fmt::format("site {}", i), site.statement->span, i, joined({now}, elements),
          t.implies(site.guard, words_.emits(event, now, site.arguments)),
          {{{words_.happens(words_.component.handlers[site.handler].event, now)}}});
    ways[site.handler].push_back(t.exists(elements, t.all({site.guard, t.equal(arguments, site.arguments)})));
    const Expr* message = tagged ? std::get<Emit>(site.statement->action).arguments[*tagged].get() : nullptr;
    for (std::size_t kind = 0; kind < kinds; ++kind) {
      if (message == nullptr || message->op != Op::Construct || message->number == kind)
        sources[kind].push_back(effects().handlers[site.handler].runs);
    }
  }
  for (const auto& [handler, cases] : ways) {
    const Term runs = effects().handlers[handler].runs;
    state(fmt::format("handler {} {}", handler, subject), words_.component.handlers[handler].span, item, emits->args,
          t.implies(t.all({emits, runs}), t.any(cases)),
          {{{emits, words_.happens(words_.component.handlers[handler].event, now)}}});
  }
  const Term proper = words_.values.well_formed(words_.argument_type(event), arguments);
  add({"Types", "emits " + subject}, emits->args, t.implies(emits, proper), {{{emits}}}).stepwise = true;
  const std::vector<TermList> parts = words_.values.split(declared.parameters, arguments);
  for (std::size_t kind = 0; kind < kinds; ++kind) {
    const Term fits = tagged ? words_.values.is(declared.parameters[*tagged], parts[*tagged], kind) : t.truth(true);
    state(fmt::format("source {} {}", kind, subject), {}, item, emits->args,
          t.implies(t.all({emits, fits}), t.any(sources[kind])), {{{emits}, 1}});
  }
}

}  // namespace tlcv
