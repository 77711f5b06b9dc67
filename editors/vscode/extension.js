const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { isTlcvText } = require("./detect");

const SCHEMES = ["file", "untitled"];

/** @type {LanguageClient | undefined} */
let client;
/** The latest start or stop. Each waits for the one before it, so that one server runs at a time. */
let pending = Promise.resolve();

async function stop() {
  const running = client;
  client = undefined;
  // It rejects if the server has died, which leaves nothing to stop.
  if (running) await running.dispose().catch(() => {});
}

async function start() {
  const settings = vscode.workspace.getConfiguration("tlcv");
  const command = settings.get("path", "tlcv");
  const options = {
    // A file of types alone stays YAML. The server keeps quiet about the files of other tools.
    documentSelector: ["tlcv", "yaml"].flatMap((language) => SCHEMES.map((scheme) => ({ scheme, language }))),
    initializationOptions: Object.fromEntries(["include", "timeout", "jobs"].map((key) => [key, settings.get(key)])),
  };
  client = new LanguageClient("tlcv", { command, args: ["lsp"] }, options);
  try {
    await client.start();
  } catch (error) {
    vscode.window.showErrorMessage(`Could not start "${command} lsp". Check the setting tlcv.path. ${error}`);
  }
}

function restart() {
  pending = pending.then(stop).then(start);
  return pending;
}

/** @param {vscode.ExtensionContext} context */
exports.activate = (context) => {
  // Each file is switched once, so that the user can choose YAML again.
  const switched = new WeakSet();
  const detect = (/** @type {vscode.TextDocument} */ document) => {
    if (document.languageId !== "yaml" || switched.has(document)) return;
    if (!vscode.workspace.getConfiguration("tlcv").get("detect") || !isTlcvText(document.getText())) return;
    switched.add(document);
    vscode.languages.setTextDocumentLanguage(document, "tlcv");
  };
  vscode.workspace.textDocuments.forEach(detect);
  context.subscriptions.push(
    vscode.workspace.onDidOpenTextDocument(detect),
    vscode.workspace.onDidSaveTextDocument(detect),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("tlcv") && restart()),
    vscode.workspace.onDidChangeWorkspaceFolders(restart),
    vscode.commands.registerCommand("tlcv.restart", restart)
  );
  return restart();
};

exports.deactivate = () => pending.then(stop);
