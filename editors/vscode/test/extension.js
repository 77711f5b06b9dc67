// The extension's own logic, against stand-ins for VS Code and for its client of language servers.
const assert = require("node:assert/strict");
const Module = require("node:module");
const { test } = require("node:test");
const { isTlcvText } = require("../detect");
const { contributes } = require("../package.json");
const { examples, read } = require("./files");

/** @param {{languageId: string, getText: () => string}[]} documents those that are open at the start */
async function activate(documents) {
  const declared = Object.entries(contributes.configuration.properties);
  /** @type {Map<string, unknown>} */
  const settings = new Map(declared.map(([key, setting]) => [key.replace("tlcv.", ""), setting.default]));
  /** @type {Record<string, Function>} */
  const listeners = {};
  /** @type {string[]} */
  const log = [];
  const listen = (/** @type {string} */ name) => (/** @type {Function} */ listener) => (listeners[name] = listener);
  const vscode = {
    workspace: {
      textDocuments: documents,
      getConfiguration: () => settings,
      onDidOpenTextDocument: listen("open"),
      onDidSaveTextDocument: listen("save"),
      onDidChangeConfiguration: listen("configure"),
      onDidChangeWorkspaceFolders: listen("folders"),
    },
    commands: { registerCommand: (/** @type {string} */ name, /** @type {Function} */ run) => listen(name)(run) },
    languages: {
      setTextDocumentLanguage: (/** @type {object} */ document, /** @type {string} */ languageId) =>
        Object.assign(document, { languageId }),
    },
    window: { showErrorMessage: (/** @type {string} */ text) => log.push(text) },
  };
  class LanguageClient {
    /**
     * @param {string} _name
     * @param {{command: string, args: string[]}} server
     * @param {{initializationOptions: object}} options
     */
    constructor(_name, { command, args }, { initializationOptions }) {
      this.line = [command, ...args, JSON.stringify(initializationOptions)].join(" ");
    }
    async start() {
      if (this.line.startsWith("missing")) throw new Error("ENOENT");
      log.push(this.line);
    }
    async dispose() {
      log.push("stop");
    }
  }
  /** @type {Record<string, object>} */
  const modules = { vscode, "vscode-languageclient/node": { LanguageClient }, "./detect": { isTlcvText } };
  /** @type {Record<string, Function>} */
  const extension = {};
  const load = require("node:vm").runInThisContext(Module.wrap(read("editors/vscode/extension.js")));
  load(extension, (/** @type {string} */ name) => modules[name]);
  await extension.activate({ subscriptions: [] });
  return { extension, settings, listeners, log };
}

test("it runs one server at a time, with the settings", async () => {
  const { extension, settings, listeners, log } = await activate([]);
  settings.set("path", "/opt/tlcv").set("include", ["lib"]);
  await listeners.configure({ affectsConfiguration: () => false });
  listeners.configure({ affectsConfiguration: () => true });
  await extension.deactivate();
  assert.deepEqual(log, [
    'tlcv lsp {"include":[],"timeout":20,"jobs":null}',
    "stop",
    '/opt/tlcv lsp {"include":["lib"],"timeout":20,"jobs":null}',
    "stop",
  ]);
});

test("a program that is missing is reported with the setting that names it", async () => {
  const { settings, listeners, log } = await activate([]);
  settings.set("path", "missing");
  await listeners[contributes.commands[0].command]();
  assert.match(log[log.length - 1], /"missing lsp".*tlcv\.path.*ENOENT/);
});

test("a component gets the language, unless the user has chosen otherwise", async () => {
  const document = () => ({ languageId: "yaml", getText: () => read(examples()[0]) });
  const [first, second] = [document(), document()];
  const { settings, listeners } = await activate([first]);
  assert.equal(first.languageId, "tlcv");
  listeners.open(Object.assign(first, { languageId: "yaml" }));
  settings.set("detect", false);
  listeners.open(second);
  assert.deepEqual([first.languageId, second.languageId], ["yaml", "yaml"]);
});

test("the examples are told from the files of other tools", () => {
  for (const name of examples()) assert(isTlcvText(read(name)), name);
  for (const text of ["component:\n  name: web\n", "interface:\n  name: eth0\n", "handlers:\n  - name: restart\n"]) {
    assert(!isTlcvText(text), text);
  }
});
