// The grammar, run by the engine that VS Code runs it with.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");
const { contributes } = require("../package.json");
const { examples, read } = require("./files");

const [declared] = contributes.grammars;
const wasm = fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"));
const loaded = new textmate.Registry({
  onigLib: oniguruma.loadWASM(wasm).then(() => oniguruma),
  loadGrammar: async () => textmate.parseRawGrammar(read(`editors/vscode/${declared.path}`), declared.path),
}).loadGrammar(declared.scopeName);

/**
 * The tokens of each line.
 * @param {string} text
 */
async function tokenize(text) {
  const grammar = await loaded;
  assert(grammar);
  let state = textmate.INITIAL;
  return text.split("\n").map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => ({
      text: line.slice(startIndex, endIndex).trim(),
      inBlock: scopes.includes("meta.block.tlcv"),
      scope: scopes.filter((scope) => !/^(source|meta)\./.test(scope)).pop() || "",
    }));
  });
}

/**
 * Checks, for each scope, all the tokens that have it or a narrower one.
 * @param {string} text
 * @param {Record<string, string>} expected the tokens, with spaces between them
 */
async function check(text, expected) {
  const tokens = (await tokenize(text)).flat();
  for (const [name, words] of Object.entries(expected)) {
    const found = tokens.filter(({ scope }) => scope.startsWith(`${name}.`)).map((token) => token.text);
    assert.equal(found.join(" "), words, `${name} in ${text}`);
  }
}

const block = (/** @type {string[]} */ ...lines) => ["a: |", ...lines].join("\n  ");

test("a handler", () =>
  check(
    `component:
  handlers:
    sl.deliver(from, Data(m)): |  # if
      if from not in seen:
        seen := seen + {from}

      else:
        emit sl.send(me, some(1))
    periodic: emit tick
    stop: |-
      emit c[k].halt(true)`,
    {
      "entity.name.tag": "component handlers stop",
      "entity.name.function": "deliver send tick halt",
      "entity.name.type": "Data",
      "keyword.control": "| if else emit emit |- emit",
      "keyword.other": "not in periodic",
      "keyword.operator.assignment": ":=",
      "variable.language": "me",
      constant: "1 true",
      comment: "# if",
    }
  ));

test("an assertion, in a block, on its key's line and in quotes", async () => {
  const claim = "correct(p) -> got(_)@p and p.count' > 0 ~> always stop@q";
  for (const text of [block(claim), `a: ${claim}`, `a: "${claim}"`, `a: {claim: ${claim}}`]) {
    await check(text, {
      "keyword.control.temporal": "~> always",
      "keyword.operator": "-> @ ' > @",
      "entity.name.function": "got stop",
      "support.function": "correct",
      "variable.other.property": "count",
    });
  }
});

test("declarations", () =>
  check(
    `types:
  Entry<V>: {term: Nat, values: Seq<V>}
  Message:
    - Vote
    - Append: {commit: Nat}
functions:
  "last(n: Nat)": log[n] ?? 0`,
    {
      "entity.name.tag": "types term values commit functions",
      "entity.name.type": "Entry V V Message Vote Append",
      "entity.name.function": "last",
      "support.type": "Nat Seq Nat Nat",
    }
  ));

test("a word that is not reserved is a keyword only where it cannot be a name", async () => {
  await check(block("a until b@p", "c since not d", "since (e)"), { "keyword.control.temporal": "until since since" });
  await check(block("choose (a, b) in S:", "  if a: return", "  return"), {
    "keyword.control": "| choose if return return",
  });
  await check(block("since := until + p.since", "return := choose", "x := since and len in size", "choose(x)"), {
    "keyword.control": "|",
    support: "",
  });
  await check(block("sum(len(s) for s in S) + a..b"), { "support.function": "sum len", "keyword.operator": "+ .." });
});

test("a recovery", async () => {
  await check("recover: emit back", { "keyword.other": "recover" });
  await check(block("recovers@p and recovers > 0 -> up(p)"), { "keyword.other": "recovers and", support: "up" });
});

test("a keyword inside a name is not one", () =>
  check(block("nextø := ifs + in_use + größe_or + x1"), { "keyword.control": "|", "keyword.other": "", constant: "" }));

test("every reserved word and symbol of the manual has a colour", async () => {
  const manual = read("docs/format.md");
  const words = (/These words are reserved:\s+```text([^`]+)/.exec(manual) || assert.fail())[1].trim().split(/\s+/);
  const table = (/### Symbols\s+((?:\|.*\n)+)/.exec(manual) || assert.fail())[1];
  const symbols = table.match(/[^\p{ASCII}]\p{M}*/gu) || assert.fail();
  for (const word of [...words, ...symbols]) {
    const [, tokens] = await tokenize(block(word === "some" ? "some(x)" : word));
    assert(tokens.some(({ text, scope }) => text === word && scope), word);
  }
});

test("in the examples, each block ends where YAML ends it", async () => {
  for (const name of examples()) {
    const lines = read(name).split("\n");
    let keyIndent = Infinity;
    (await tokenize(read(name))).forEach((tokens, number) => {
      const indent = lines[number].search(/\S/);
      if (indent < 0) return;
      assert.equal(tokens[0].inBlock, indent > keyIndent, `${name}:${number + 1}`);
      if (indent <= keyIndent) keyIndent = /^[^#]*: [|>]-?\s*(#.*)?$/.test(lines[number]) ? indent : Infinity;
    });
  }
});
