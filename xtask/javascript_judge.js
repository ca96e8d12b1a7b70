#!/usr/bin/env node
// Compares grammars/javascript.ll1 with acorn: the verdicts, and the kind and span of each statement
// and of each operation.
//
//     cargo build --release -p ll1gen-grammars --features javascript --example javascript_nodes
//     NODE_PATH=node_modules node xtask/javascript_judge.js target/release/examples/javascript_nodes FOLDER…
//
// A file is a module if its name says so, or if acorn takes it only as one. Nothing is run. The exit
// status is 1 if the grammar rejects a file that acorn accepts, or gives it other nodes.

const acorn = require("acorn");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");

const FILES_PER_CALL = 200;
// What ESTree calls these depends on where they stand, or the grammar has no such node.
const UNCOMPARED = /^(Array|Object|Assignment|Chain|This)Expression$/;

function main([program, ...folders]) {
  let isWrong = false;
  for (const folder of folders) {
    const [counts, kinds] = [new Map(), new Map()];
    const count = (what, more = 1) => counts.set(what, (counts.get(what) ?? 0) + more);
    const files = filesIn(folder);
    while (files.length > 0) {
      const theirs = files.splice(0, FILES_PER_CALL).map(judge);
      const input = theirs.map(({ goal, file }) => `${goal} ${file}\n`).join("");
      const lines = execFileSync(program, { input, maxBuffer: Infinity }).toString().split("\n");
      theirs.forEach(({ file, nodes, fault }, index) => {
        const [verdict, ...words] = lines[index].split(" ");
        if (fault && verdict === "error") return count("both reject");
        if (fault) {
          kinds.set(fault, [...(kinds.get(fault) ?? []), path.basename(file)]);
          return count("only ll1gen accepts");
        }
        const problem = verdict === "error" ? words.join(" ") : difference(words, nodes);
        if (problem) {
          console.log(`  ${file}: ${problem}`);
          isWrong = true;
          return count(verdict === "error" ? "only acorn accepts" : "the nodes differ");
        }
        count("both accept");
        count("equal nodes", nodes.length);
      });
    }
    for (const [fault, names] of [...kinds].sort((a, b) => b[1].length - a[1].length)) {
      console.log(`  only ll1gen accepts ${names.length}: ${fault}; as in ${names[0]}`);
    }
    console.log(`${folder}: ${[...counts].map((pair) => pair.join(" ")).join(", ")}`);
  }
  return isWrong ? 1 : 0;
}

function filesIn(folder) {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const own = path.join(folder, entry.name);
    if (entry.isDirectory()) return filesIn(own);
    return entry.isFile() && /\.[cm]?js$/.test(own) ? [own] : [];
  });
}

// The nodes that acorn finds, or what it says of the file without names and numbers.
function judge(file) {
  const text = fs.readFileSync(file, "utf8");
  const goals = /\.(mjs|module\.js)$/.test(file) ? ["module"] : ["script", "module"];
  let fault;
  for (const goal of goals) {
    try {
      const tree = acorn.parse(text, { ecmaVersion: 2025, sourceType: goal, preserveParens: true });
      return { file, goal, nodes: nodesOf(tree, byteOffsets(text)) };
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      fault ??= error.message.replace(/ \(\d+:\d+\)$/, "").replace(/'[^']*'|\/.*\/(?=:)/g, "…");
    }
  }
  return { file, goal: goals[0], fault };
}

// For each offset in UTF-16, that in UTF-8.
function byteOffsets(text) {
  const offsets = new Uint32Array(text.length + 1);
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    const isSurrogate = unit >= 0xd800 && unit < 0xe000;
    offsets[index + 1] = offsets[index] + (unit < 0x80 ? 1 : unit < 0x800 || isSurrogate ? 2 : 3);
  }
  return offsets;
}

function nodesOf(tree, offsets) {
  const [nodes, open] = [[], [[tree]]];
  while (open.length > 0) {
    const [node, parent, key] = open.pop();
    if (isCompared(node, parent, key)) {
      nodes.push(`${node.type}:${offsets[node.start]}:${offsets[node.end]}`);
    }
    for (const [own, value] of Object.entries(node)) {
      for (const child of [value].flat()) if (child?.type) open.push([child, node, own]);
    }
  }
  return nodes;
}

// ESTree also has a statement or an expression in some places where the specification has none.
function isCompared({ type }, parent, key) {
  if (type === "BlockStatement") return !/Function|Try|Catch/.test(parent.type);
  if (type === "VariableDeclaration") return key !== "init" && key !== "left";
  if (type === "FunctionExpression") {
    return key !== "value" || !(parent.method || /^(method|constructor|get|set)$/.test(parent.kind));
  }
  return /(Statement|Declaration|Expression)$/.test(type) && !UNCOMPARED.test(type);
}

function difference(words, nodes) {
  const [ours, theirs] = [words.filter((own) => !own.startsWith("Other:")).sort(), nodes.sort()];
  const index = [...ours, "nothing"].findIndex((own, at) => own !== (theirs[at] ?? "nothing"));
  return index < 0 ? null : `${ours[index] ?? "nothing"} where acorn has ${theirs[index] ?? "nothing"}`;
}

process.exitCode = main(process.argv.slice(2));
