// Prints each token of the files named, with its innermost scope, as VS Code's engine finds them.
// Usage: node tokenize.js GRAMMAR FILE...
const { readFileSync } = require("node:fs");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

async function main() {
  const [grammarFile, ...files] = process.argv.slice(2);
  await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => textmate.parseRawGrammar(readFileSync(grammarFile, "utf8"), grammarFile),
  });
  const grammar = await registry.loadGrammar("source.mspec");
  for (const file of files) {
    let stack = textmate.INITIAL;
    for (const line of readFileSync(file, "utf8").split("\n")) {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
      stack = ruleStack;
      for (const { startIndex, endIndex, scopes } of tokens) {
        const text = line.slice(startIndex, endIndex).trim();
        if (text) console.log(scopes.at(-1).replace(/\.mspec$/, ""), text);
      }
    }
    if (stack.depth > 1) console.log("unclosed", file);
  }
}

main();
