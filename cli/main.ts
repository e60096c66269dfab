#!/usr/bin/env node
// A service runs the same modules here as in its container. Every other command starts sooner from the bundle.
const command = process.argv[2];
await import(command === "serve" ? "./program.js" : `../bundle/${command === "run" ? "run-" : ""}program.js`);
